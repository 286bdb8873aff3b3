package elab

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// dataType is a type whose names and sizes are resolved. Its kind is never Named, Scalar, Enum or Inferred.
type dataType struct {
	kind     ast.TypeKind
	values   model.Range // of an Int or a Bool, or the indices of an Array
	bounded  bool        // the range was written, and is not the default
	constant bool
	elem     *dataType
	fields   []field
	timed    bool  // it is a Struct with a clock somewhere inside
	enum     *enum // of an Int whose values have names

	urgent  bool
	channel model.ChannelKind
	payload []*dataType

	cells int // how many numbers, clocks or channels it has
	lanes int // how many of them differ in more than their indices
	depth int
}

type field struct {
	name string
	typ  *dataType
	lane int // its first
}

// enum is a type of named values, which count from 0.
type enum struct {
	name   string
	values []string
}

func (n *enum) names() []string {
	if n == nil {
		return nil
	}
	return n.values
}

func (n *enum) listed() string { return source.Shorten(strings.Join(n.values, ", "), 80) }

// expectSameEnum keeps the values of two enums apart. As in Go, a plain number goes with either.
func expectSameEnum(a, b *enum, x *ast.Expr) {
	if a != nil && b != nil && a != b {
		source.Fail(x.Pos, "%s mixes the types %s and %s; use one of %s", x.Quote(), a.name, b.name, a.listed())
	}
}

func boundedInt(r model.Range) *dataType {
	return &dataType{kind: ast.Int, values: r, bounded: true, cells: 1, lanes: 1}
}

func count(r model.Range) int64 { return r.Max - r.Min + 1 }

func contains(r model.Range, value int64) bool { return r.Min <= value && value <= r.Max }

// isRange reports whether a select, a quantifier or a loop can go through the values of t.
func (t *dataType) isRange() bool { return t.isNumber() && t.bounded }

// zero is the value that a cell starts with, unless it is given one.
func (t *dataType) zero() int64 {
	if contains(t.values, 0) {
		return 0
	}
	return t.values.Min
}

func (t *dataType) isNumber() bool { return t.kind == ast.Int || t.kind == ast.Bool }

func (t *dataType) base() *dataType {
	for t.kind == ast.Array {
		t = t.elem
	}
	return t
}

// isData reports whether t is made of numbers, as opposed to clocks or channels.
func (t *dataType) isData() bool {
	return t.base().isNumber() || t.base().kind == ast.Struct && !t.base().timed
}

func (t *dataType) hasClocks() bool { return t.base().kind == ast.Clock || t.base().timed }

func (t *dataType) fieldNames() []string {
	names := make([]string, len(t.fields))
	for i, f := range t.fields {
		names[i] = f.name
	}
	return names
}

func (t *dataType) String() string {
	switch t.kind {
	case ast.Int:
		if t.enum != nil {
			return t.enum.name
		}
		return fmt.Sprintf("int[%d,%d]", t.values.Min, t.values.Max)
	case ast.Array:
		return fmt.Sprintf("array %d..%d of %s", t.values.Min, t.values.Max, t.elem)
	case ast.Struct:
		var text strings.Builder
		for _, f := range t.fields {
			fmt.Fprintf(&text, " %s %s;", f.typ, f.name)
		}
		return "struct {" + text.String() + " }"
	}
	return map[ast.TypeKind]string{ast.Bool: "bool", ast.Clock: "clock", ast.Chan: "chan", ast.Void: "void"}[t.kind]
}

// fits reports whether two types have the same cells. Ranges are checked when a value is stored.
func (t *dataType) fits(other *dataType) bool {
	switch {
	case t.isNumber() || t.kind != other.kind:
		return t.isNumber() && other.isNumber() && (t.enum == other.enum || t.enum == nil || other.enum == nil)
	case t.kind == ast.Array:
		return t.values == other.values && t.elem.fits(other.elem)
	}
	return slices.EqualFunc(t.fields, other.fields, func(a, b field) bool { return a.name == b.name && a.typ.fits(b.typ) })
}
