// Package uppaal parses Uppaal's XML, XTA and query files. It also accepts the few things that
// TACK adds to XTA, and leaves it to its callers to allow them or not.
package uppaal

import (
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Read parses a model. It goes by the text as well as the name, since XML is saved under many names.
func Read(name, text string) (*ast.File, error) {
	if strings.EqualFold(filepath.Ext(name), ".xml") || strings.HasPrefix(strings.TrimSpace(text), "<") {
		return readXML(name, text)
	}
	return readXTA(name, text)
}
