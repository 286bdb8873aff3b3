package spec_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

func caseFiles(t testing.TB) []string {
	top, _ := filepath.Glob("../testdata/cases/*.yaml")
	nested, _ := filepath.Glob("../testdata/cases/*/*.yaml")
	if len(top) == 0 || len(nested) == 0 {
		t.Fatal("found no cases")
	}
	return slices.Concat(top, nested)
}

func TestEveryCaseCompilesAndOnlyBrokenModelsGetWarnings(t *testing.T) {
	broken := []string{"jam/bad-then-jam", "jam/never-answered", "vacuity/never", "vacuity/response", "open-invariant/right-has-no-run"}
	for _, file := range caseFiles(t) {
		n, err := spec.Load(file)
		if err != nil {
			t.Errorf("%v", err)
			continue
		}
		for _, property := range n.Properties {
			p, err := n.Compile(query.Request{Property: property.Name})
			if err != nil {
				t.Errorf("%v", err)
				continue
			}
			if name := n.Name + "/" + property.Name; slices.Contains(broken, name) != (len(p.Warnings) > 0) {
				t.Errorf("%s has the warnings %v", name, p.Warnings)
			}
		}
	}
}
