package convert

import (
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// phrases is one level of the file's names.
type phrases struct {
	outer *phrases
	names map[string]phrase
}

// taken is one level of the result's names.
type taken struct {
	outer *taken
	names map[string]bool
}

func (s *phrases) find(name string) (p phrase, found bool) {
	for ; s != nil && !found; s = s.outer {
		p, found = s.names[name]
	}
	return p, found
}

// soFar returns s without the names that it will get later.
func (s *phrases) soFar() *phrases {
	return &phrases{s.outer, maps.Clone(s.names)}
}

func (s *taken) has(name string) bool { return s != nil && (s.names[name] || s.outer.has(name)) }

// nested opens a block in both the file and the result.
func (t translator) nested() translator {
	t.taken = &taken{t.taken, map[string]bool{}}
	return t.inner()
}

// inner opens a block in the file alone.
func (t translator) inner() translator {
	t.phrases = &phrases{t.phrases, map[string]phrase{}}
	return t
}

func (t translator) define(name string, p phrase) { t.phrases.names[name] = p }

// lookup returns what a name of the file stands for, and notes that it is read.
func (t translator) lookup(name string, pos source.Pos) phrase {
	p, found := t.phrases.find(name)
	if !found {
		p = t.predefinedConstant(name, pos)
	}
	return t.read(p)
}

func (t translator) read(p phrase) phrase {
	source.Throw(p.obstacle)
	t.reads.add(p.reads)
	return p
}

// spelt returns a name in the letters that YAML has.
func spelt(name string) string {
	return strings.Map(func(r rune) rune {
		if native.IsWord(string(r)) {
			return r
		}
		return '_'
	}, name)
}

// unlike returns name, or that with underscores, so that YAML accepts it and it is not taken.
func unlike(name string, isTaken func(string) bool) string {
	name = spelt(name)
	for isTaken(name) || native.IsReserved(name) || name == "implies" || name == "iff" {
		name += "_"
	}
	return name
}

// fresh claims a name that hides no other.
func (t translator) fresh(name string) string {
	name = unlike(name, t.taken.has)
	t.taken.names[name] = true
	t.used[name] = true
	return name
}

// freshGlobal claims a global name that nothing so far would hide.
func (t translator) freshGlobal(name string) string {
	name = unlike(name, func(name string) bool { return t.used[name] || t.globals[name] })
	t.globals[name] = true
	t.used[name] = true
	return name
}

// These words can name a variable, but not a function or a type.
var (
	operatorWords = strings.Fields("G F H O always eventually historically once nowon uptonow var switch break continue")
	typeWords     = strings.Fields("bool boolean int integer")
)

// nameOf claims the name of a declaration, if the result has one for it.
func (t translator) nameOf(decl ast.Decl) string {
	name := decl.Declared().Text
	switch decl.(type) {
	case *ast.Variable:
		return t.fresh(name)
	case *ast.Function:
		return t.fresh(unlike(name, func(name string) bool { return slices.Contains(operatorWords, name) }))
	case *ast.Typedef:
		return t.fresh(unlike(name, func(name string) bool { return slices.Contains(typeWords, strings.ToLower(name)) }))
	}
	return ""
}

// generate returns the name of something global that the result adds. It calls declare the first time.
func (t translator) generate(title string, declare func(name string)) string {
	if t.generated[title] == "" {
		t.generated[title] = t.freshGlobal(title)
		declare(t.generated[title])
	}
	return t.generated[title]
}

// predefinedConstant declares one such as INT8_MAX.
func (t translator) predefinedConstant(name string, pos source.Pos) phrase {
	value := t.model.Globals().Constant(&ast.Expr{Kind: ast.Ident, Pos: pos, Name: name})
	return named(t.generate(name, func(name string) {
		t.Constants = slices.Insert(t.Constants, 0, Constant{name, text(literal(value).x)})
	}), number)
}

// builtin calls a function that the native language has.
func (t translator) builtin(name string, args ...*ast.Expr) *ast.Expr {
	if !slices.Contains(t.builtins, name) {
		t.builtins = append(t.builtins, name)
	}
	return call(name, args...)
}
