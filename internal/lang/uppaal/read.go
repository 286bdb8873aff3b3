package uppaal

import (
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// Read parses a model. It goes by the text as well as the name, since XML is saved under many names.
func Read(name, text string) (Model, error) {
	read := ast.ReadXTA
	if strings.EqualFold(filepath.Ext(name), ".xml") || strings.HasPrefix(strings.TrimSpace(text), "<") {
		read = ast.ReadXML
	}
	file, err := read(name, text)
	return Model{file}, err
}

// WithQueries returns m with the queries of a .q file in place of its own.
func (m Model) WithQueries(name, text string) (Model, error) {
	file := *m.File
	var err error
	file.Queries, err = ast.ReadQueries(name, text)
	return Model{&file}, err
}
