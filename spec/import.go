package spec

import (
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/tack"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// queryFile is the file that the Queries option names.
type queryFile struct {
	name string
	data []byte
}

// readImport reads a .xml, .xta or .ta file. Queries is nil unless that option was given.
func readImport(name string, data []byte, queries *queryFile) (*ast.File, error) {
	text, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	file, err := uppaal.Read(name, text)
	if err != nil {
		return nil, err
	}
	if queries == nil {
		return file, settleLanguage(file)
	}
	file.Queries, err = readQueries(file, queries)
	return file, err
}

// readQueries also settles the language of file, since Uppaal's queries make it Uppaal's even if
// TACK could read it too.
func readQueries(file *ast.File, queries *queryFile) ([]*ast.Query, error) {
	text, err := decode(queries.name, queries.data)
	if err != nil {
		return nil, err
	}
	if hasExtension(queries.name, ".mitli") || tack.IsFormula(text) {
		if err := settleLanguage(file); err != nil {
			return nil, err
		}
		return tack.ReadFormulas(queries.name, text)
	}
	if onlyTACK, _ := tack.Dialect(file); onlyTACK.Text != "" {
		return nil, source.Errorf(onlyTACK.Pos,
			"%s is TACK's syntax, but %s has Uppaal's queries; give TACK's formulas, as in (G_i+ 0 (P_idle))", onlyTACK.Text, queries.name)
	}
	return uppaal.ReadQueries(queries.name, text)
}

func decode(name string, data []byte) (string, error) {
	text, err := source.Decode(data)
	if err != nil {
		return "", source.Errorf(source.Pos{File: name}, "%v", err)
	}
	return text, nil
}

func hasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

// settleLanguage takes a .ta file for TACK's, unless it is in a syntax that only Uppaal has.
func settleLanguage(file *ast.File) error {
	onlyTACK, onlyUppaal := tack.Dialect(file)
	if !hasExtension(file.Name, ".ta") || onlyTACK.Text == "" && onlyUppaal.Text != "" {
		return nil
	}
	return tack.Adopt(file)
}

func expectedOf(q *ast.Query) Verdict {
	if q.Fails {
		return Violated
	}
	return Holds
}
