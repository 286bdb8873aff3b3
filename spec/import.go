package spec

import (
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/tack"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// queryFile is the file that the Queries option names.
type queryFile struct {
	name string
	data []byte
}

// readImport reads a .xml, .xta or .ta file. Queries is nil unless that option was given.
func readImport(name string, data []byte, queries *queryFile) (query.Import, error) {
	text, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	m, err := uppaal.Read(name, text)
	if err != nil {
		return nil, err
	}
	if queries == nil {
		return inDialect(m)
	}
	if text, err = decode(queries.name, queries.data); err != nil {
		return nil, err
	}
	if !hasExtension(queries.name, ".mitli") && !tack.IsFormula(text) {
		return withUppaalQueries(m, queries.name, text)
	}
	imported, err := inDialect(m)
	if err != nil {
		return nil, err
	}
	return tack.WithFormulas(imported, queries.name, text)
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

// inDialect takes a .ta file for TACK's, unless it is in a syntax that only Uppaal has.
func inDialect(m uppaal.Model) (query.Import, error) {
	onlyTACK, onlyUppaal := tack.Dialect(m.File)
	if !hasExtension(m.File.Name, ".ta") || onlyTACK.Text == "" && onlyUppaal.Text != "" {
		return m, nil
	}
	return tack.Adopt(m.File)
}

// withUppaalQueries reads m as Uppaal's even if TACK could read it too, since its queries are.
func withUppaalQueries(m uppaal.Model, name, text string) (query.Import, error) {
	if onlyTACK, _ := tack.Dialect(m.File); onlyTACK.Text != "" {
		return nil, source.Errorf(onlyTACK.Pos,
			"%s is TACK's syntax, but %s has Uppaal's queries; give TACK's formulas, as in (G_i+ 0 (P_idle))", onlyTACK.Text, name)
	}
	return m.WithQueries(name, text)
}
