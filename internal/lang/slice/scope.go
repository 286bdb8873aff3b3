package slice

import (
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// meaning is what a name or an expression stands for. The zero value is a constant, or a mistake
// that the elaborator will report.
type meaning struct {
	node     *node   // the value, or the variable that it is part of
	index    *node   // what picks the part
	choices  []*node // the variables that a ?: picks from
	shape    shape
	function *function
	process  *scope
	private  bool // it lives only as long as one call
}

// scope is one level of names.
type scope struct {
	outer   *scope
	names   map[string]binding
	visible int // how many of them can be seen, in the order of their declarations
}

type binding struct {
	meaning
	order int
}

func (s *scope) nested() *scope {
	return &scope{outer: s, names: map[string]binding{}, visible: math.MaxInt}
}

// soFar returns s without the names that it will get later.
func (s *scope) soFar() *scope { return &scope{s.outer, s.names, len(s.names)} }

func (s *scope) define(name string, m meaning) { s.names[name] = binding{m, len(s.names)} }

func (s *scope) find(name string) (m meaning, found bool) {
	for ; s != nil; s = s.outer {
		if b, ok := s.names[name]; ok && b.order < s.visible {
			return b.meaning, true
		}
	}
	return m, false
}

// shape is as much of a type as matters here. An array is described by its innermost elements.
type shape struct {
	kind       ast.TypeKind
	dimensions int
	names      []string // of a struct's fields
	fields     []shape

	real           *construct // it is nothing but doubles or hybrid clocks
	partlyReal     bool
	meta, constant bool
}

func (s shape) isClock() bool { return s.kind == ast.Clock || s.kind == ast.Hybrid }

func (s shape) field(name string) shape {
	if i := slices.Index(s.names, name); i >= 0 {
		return s.fields[i]
	}
	return shape{}
}

// shapeOf resolves a type. Its sizes and ranges must be computed.
func (w walk) shapeOf(t *ast.Type) shape {
	s := shape{kind: t.Kind}
	for _, x := range []*ast.Expr{t.Low, t.High, t.Size} {
		w.label(x)
	}
	switch t.Kind {
	case ast.Double:
		s.real = &doubles
	case ast.Hybrid:
		s.real = &hybridClocks
	case ast.Named:
		named, _ := w.scope.find(t.Name)
		s = named.shape
	case ast.Array:
		if t.Index != nil {
			w.shapeOf(t.Index)
		}
		s = w.shapeOf(t.Elem)
		s.dimensions++
	case ast.Struct:
		s = w.structShape(t)
	}
	s.meta = s.meta || t.Meta
	s.constant = s.constant || t.Const
	return s
}

func (w walk) structShape(t *ast.Type) shape {
	s := shape{kind: ast.Struct}
	allReal := true
	for _, v := range t.Fields {
		f := w.shapeOf(v.Type)
		s.names = append(s.names, v.Text)
		s.fields = append(s.fields, f)
		s.partlyReal = s.partlyReal || f.real != nil || f.partlyReal
		allReal = allReal && f.real != nil
		if f.real != nil {
			w.reals[v] = true
		}
	}
	if allReal {
		s.real = s.fields[0].real
	}
	return s
}
