package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gotatest/go-tatest/"

// layers lists the folders from the top down. A package may import from its own layer and from
// those below, unless the layer lists the only others that it may.
var layers = []struct{ folders, only []string }{
	{folders: []string{"internal/testkit"}},
	{folders: []string{"cmd"}, only: []string{"spec", "tatest", "encode", "internal/core/inorder"}},
	{folders: []string{"tatest", "matchers", "encode", "spec", "internal/config"}},
	{folders: []string{"internal/report"}},
	{folders: []string{"internal/check"}},
	{folders: []string{"internal/monitor"}},
	{folders: []string{"internal/engine"}, only: []string{"internal/semantics", "internal/core"}},
	{folders: []string{"internal/semantics"}, only: []string{"internal/core"}},
	{folders: []string{"internal/lang"}},
	{folders: []string{"internal/core"}},
}

func isIn(path string, folders []string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
}

func layerOf(path string) int {
	for i, layer := range layers {
		if isIn(path, layer.folders) {
			return i
		}
	}
	return -1
}

func mayImport(from, to string) bool {
	own, other := layerOf(from), layerOf(to)
	return own == other || own < other && (layers[own].only == nil || isIn(to, layers[own].only))
}

func TestImportsPointDown(t *testing.T) {
	count := 0
	err := fs.WalkDir(os.DirFS(".."), ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") || isIn(file, []string{"examples", "compat"}) {
			return err
		}
		if layerOf(file) < 0 {
			t.Errorf("%s is in no layer", file)
			return nil
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), filepath.Join("..", file), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			path, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if ours && !mayImport(file, path) {
				t.Errorf("%s must not import %s", file, path)
			}
			count++
		}
		return nil
	})
	if err != nil || count < 100 {
		t.Errorf("read %d imports, with the error %v", count, err)
	}
}
