// Package compat holds today's code to what each release promised.
package compat

import (
	"flag"
	"fmt"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/gotatest/go-tatest/"

// A type with several names is called by the one in the earliest of these packages.
var public = []string{"spec", "tatest", "tatest/ginkgosuite", "matchers", "encode"}

var write = flag.String("write", "", "write today's API to this `file`, for a new release")

// An API is a set of facts, one a line, and is compatible with another if it has all of that one's.
func TestAPIKeepsWhatWasReleased(t *testing.T) {
	today := describe(load(t))
	if *write != "" {
		if err := os.WriteFile(*write, []byte(strings.Join(today, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	releases, _ := filepath.Glob("*/api.txt")
	if len(releases) == 0 {
		t.Fatal("no released API was found")
	}
	for _, release := range releases {
		text, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if fact := strings.TrimSpace(line); !slices.Contains(today, fact) {
				t.Errorf("%s: no longer true: %s", release, fact)
			}
		}
	}
}

// load returns what the public packages export.
func load(t *testing.T) (exported []types.Object) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, paths()...)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the public packages do not load:", err)
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int {
		return slices.Index(paths(), a.PkgPath) - slices.Index(paths(), b.PkgPath)
	})
	for _, p := range loaded {
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				exported = append(exported, object)
			}
		}
	}
	return exported
}

func paths() (paths []string) {
	for _, folder := range public {
		paths = append(paths, module+folder)
	}
	return paths
}

type api struct {
	names map[string]string // from each name of a type to the one that facts use
	facts []string
}

func describe(exported []types.Object) []string {
	a := &api{names: map[string]string{}}
	for _, object := range exported {
		if _, ok := object.(*types.TypeName); ok {
			target := types.Unalias(object.Type()).String()
			if a.names[target] == "" {
				a.names[target] = nameOf(object)
			}
			a.names[object.Type().String()] = a.names[target]
		}
	}
	for _, object := range exported {
		switch object := object.(type) {
		case *types.Const:
			a.add("const %s %s = %s", nameOf(object), a.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			a.add("var %s %s", nameOf(object), a.spell(object.Type()))
		case *types.Func:
			a.addFunc(nameOf(object), object.Signature())
		case *types.TypeName:
			a.addType(nameOf(object), object.Type())
		}
	}
	return a.facts
}

func nameOf(object types.Object) string {
	return strings.TrimPrefix(object.Pkg().Path(), module) + "." + object.Name()
}

// add drops a fact that shows a type of ours with no public name, since no program can rely on it.
// Only such a type is still spelled with the module's path.
func (a *api) add(format string, args ...any) {
	if fact := fmt.Sprintf(format, args...); !strings.Contains(fact, module) {
		a.facts = append(a.facts, fact)
	}
}

var typeName = regexp.MustCompile(`\w[\w./-]*`)

func (a *api) spell(t types.Type) string {
	return typeName.ReplaceAllStringFunc(t.String(), func(name string) string {
		if known, ok := a.names[name]; ok {
			return known
		}
		return name
	})
}

// addFunc leaves out the names of parameters and of type parameters, which no caller sees.
func (a *api) addFunc(name string, f *types.Signature) {
	inner := &api{names: maps.Clone(a.names)}
	for p := range f.TypeParams().TypeParams() {
		inner.names[p.String()] = fmt.Sprint("T", p.Index())
		inner.addTerms("func "+name+" "+inner.spell(p), p.Constraint())
	}
	bare := types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	inner.add("func %s%s", name, strings.TrimPrefix(inner.spell(bare), "func"))
	a.facts = append(a.facts, inner.facts...)
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var bare []*types.Var
	for v := range tuple.Variables() {
		bare = append(bare, types.NewParam(v.Pos(), nil, "", v.Type()))
	}
	return types.NewTuple(bare...)
}

// addTerms has a fact for each type that a constraint admits, so that it may move or grow.
func (a *api) addTerms(subject string, constraint types.Type) {
	switch u := constraint.Underlying().(type) {
	case *types.Union:
		for term := range u.Terms() {
			if term.Tilde() {
				a.add("%s admits ~%s", subject, a.spell(term.Type()))
			} else {
				a.addTerms(subject, term.Type())
			}
		}
	case *types.Interface:
		if u.IsMethodSet() {
			a.add("%s is %s", subject, a.spell(u))
			return
		}
		for embedded := range u.EmbeddedTypes() {
			a.addTerms(subject, embedded)
		}
	default:
		a.add("%s admits %s", subject, a.spell(constraint))
	}
}

func (a *api) addType(name string, t types.Type) {
	if first := a.spell(t); first != name {
		a.add("type %s = %s", name, first)
		return
	}
	a.add("type %s", name)
	switch u := t.Underlying().(type) {
	case *types.Interface:
		a.addTerms("type "+name, u)
		return
	case *types.Struct:
		for field := range u.Fields() {
			if field.Exported() {
				a.add("field %s.%s %s", name, field.Name(), a.spell(field.Type()))
			}
		}
	default:
		a.add("type %s is %s", name, a.spell(u))
	}
	if types.Comparable(t) {
		a.add("type %s is comparable", name)
	}
	if types.AssignableTo(types.Typ[types.UntypedNil], t) {
		a.add("type %s can be nil", name)
	}
	a.addMethods("("+name+")", t)
	a.addMethods("(*"+name+")", types.NewPointer(t))
}

func (a *api) addMethods(receiver string, t types.Type) {
	for method := range types.NewMethodSet(t).Methods() {
		if method.Obj().Exported() {
			a.addFunc(receiver+"."+method.Obj().Name(), method.Type().(*types.Signature))
		}
	}
}
