package gosource

import (
	"go/ast"
	"go/token"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// literal is an expression of the source, as far as its text tells its value.
type literal struct {
	form   form
	origin native.Origin
	value  reflect.Value // of a constant
	parts  []*literal    // the elements of a slice, or each field of a struct; nil for one that is left out

	name    string // of a struct, if it has a constant one
	telling bool   // it has a constant text somewhere
	nested  bool   // it is inside the literal of a struct
	deep    bool   // it is a struct with a list of structs written out in it
}

type form int

const (
	computed form = iota // so it could be anything
	constant
	composite
)

func (l *literal) part(i int) *literal {
	if l == nil || i >= len(l.parts) {
		return nil
	}
	return l.parts[i]
}

// standsAlone reports whether l can be matched without the literal around it. One as small as
// {Name: "idle"} may well fit by chance, and belongs to another automaton.
func (l *literal) standsAlone() bool { return !l.nested || l.deep && l.name != "" }

// literals has the composite literals of one folder, by their type.
type literals map[reflect.Type][]*literal

// reader gathers the literals of one file.
type reader struct {
	types     map[string]reflect.Type // by their names
	qualifier string                  // of their package in this file, or "." for none
	file      *token.File
	text      string
	found     literals
	seen      map[*ast.CompositeLit]bool
}

// structsOf returns a struct type and those inside it, by their names.
func structsOf(t reflect.Type, all map[string]reflect.Type) map[string]reflect.Type {
	if t.Kind() == reflect.Slice {
		return structsOf(t.Elem(), all)
	}
	if t.Kind() == reflect.Struct && all[t.Name()] == nil {
		all[t.Name()] = t
		for _, f := range reflect.VisibleFields(t) {
			if f.IsExported() {
				structsOf(f.Type, all)
			}
		}
	}
	return all
}

func (r *reader) read(file *ast.File) {
	ast.Inspect(file, func(n ast.Node) bool {
		if x, ok := n.(*ast.CompositeLit); ok && !r.seen[x] {
			r.typed(x, x.Type)
		}
		return true
	})
}

// typed reads a literal whose type is written, or is elided and follows from a map or an array.
func (r *reader) typed(x *ast.CompositeLit, written ast.Expr) {
	if t := r.typeOf(written); t != nil {
		r.literal(x, t, false)
		return
	}
	var elem ast.Expr
	switch written := written.(type) {
	case *ast.StarExpr:
		r.typed(x, written.X)
	case *ast.ArrayType:
		elem = written.Elt
	case *ast.MapType:
		elem = written.Value
	}
	for _, item := range x.Elts {
		if pair, ok := item.(*ast.KeyValueExpr); ok {
			item = pair.Value
		}
		if inner, ok := item.(*ast.CompositeLit); ok && inner.Type == nil && elem != nil {
			r.typed(inner, elem)
		}
	}
}

// typeOf returns one of the structs or a slice of them, or else nil.
func (r *reader) typeOf(written ast.Expr) reflect.Type {
	switch written := written.(type) {
	case *ast.Ident:
		if r.qualifier == "." {
			return r.types[written.Name]
		}
	case *ast.SelectorExpr:
		if name, ok := written.X.(*ast.Ident); ok && name.Name == r.qualifier {
			return r.types[written.Sel.Name]
		}
	case *ast.ArrayType:
		if elem := r.typeOf(written.Elt); elem != nil && written.Len == nil && elem.Kind() == reflect.Struct {
			return reflect.SliceOf(elem)
		}
	}
	return nil
}

// literal reads an expression of type t. The file may have changed since it was compiled, so
// nothing here relies on its being well typed.
func (r *reader) literal(x ast.Expr, t reflect.Type, nested bool) *literal {
	// No text starts with this Raw, so every mistake in a computed one is placed at its expression.
	l := &literal{origin: native.Origin{Pos: r.pos(x.Pos()), Raw: "\x00"}, nested: nested}
	list, isComposite := x.(*ast.CompositeLit)
	switch {
	case isComposite && t.Kind() == reflect.Struct:
		r.fields(l, list, t)
	case isComposite && t.Kind() == reflect.Slice:
		r.elements(l, list, t)
	default:
		r.constant(l, x, t)
		return l
	}
	l.telling = slices.ContainsFunc(l.parts, func(part *literal) bool { return part != nil && part.telling })
	r.seen[list] = true
	r.found[t] = append(r.found[t], l)
	return l
}

func (r *reader) fields(l *literal, list *ast.CompositeLit, t reflect.Type) {
	parts := make([]*literal, t.NumField())
	for _, item := range list.Elts {
		pair, ok := item.(*ast.KeyValueExpr)
		if !ok {
			return
		}
		f, known := t.FieldByName(r.source(pair.Key))
		if !known || !f.IsExported() {
			return
		}
		part := r.literal(pair.Value, f.Type, true)
		parts[f.Index[0]] = part
		l.deep = l.deep || part.telling && f.Type.Kind() == reflect.Slice && isDeclarations(f.Type)
		if f.Name == "Name" && part.form == constant {
			l.name = part.value.String()
		}
	}
	l.form = composite
	l.parts = parts
}

func (r *reader) elements(l *literal, list *ast.CompositeLit, t reflect.Type) {
	if slices.ContainsFunc(list.Elts, func(item ast.Expr) bool { _, keyed := item.(*ast.KeyValueExpr); return keyed }) {
		return
	}
	l.form = composite
	for _, item := range list.Elts {
		l.parts = append(l.parts, r.literal(item, t.Elem(), l.nested))
	}
}

// blanked hides what Go adds to a text, as the parser's cursor expects, and keeps every column.
var blanked = strings.NewReplacer(`\\`, `\\`, `\n`, "  ", `\t`, "  ", "`", `"`)

func (r *reader) constant(l *literal, x ast.Expr, t reflect.Type) {
	value := reflect.New(t).Elem()
	written := r.source(x)
	number, notNumber := strconv.ParseInt(written, 0, 64)
	switch text, isText := textOf(x); {
	case t.Kind() == reflect.String && isText:
		value.SetString(text)
		l.telling = text != ""
		// The cursor takes a comment that goes on in the next line for one that YAML has folded.
		if _, isJoined := x.(*ast.BinaryExpr); !isJoined || !strings.Contains(text, "//") {
			l.origin = native.Origin{Pos: r.pos(x.Pos() + 1), Raw: blanked.Replace(written[1:])}
		}
	case t.Kind() == reflect.Bool && (written == "true" || written == "false"):
		value.SetBool(written == "true")
	case t.Kind() == reflect.Int && notNumber == nil:
		value.SetInt(number)
	default:
		return
	}
	l.form = constant
	l.value = value
}

// textOf returns the value of a string literal, or of several with + between them.
func textOf(x ast.Expr) (text string, ok bool) {
	switch x := x.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(x.Value)
		return text, x.Kind == token.STRING && err == nil
	case *ast.BinaryExpr:
		left, leftOK := textOf(x.X)
		right, rightOK := textOf(x.Y)
		return left + right, leftOK && rightOK && x.Op == token.ADD
	}
	return "", false
}

func (r *reader) source(x ast.Expr) string {
	return r.text[r.file.Offset(x.Pos()):r.file.Offset(x.End())]
}

// pos names the file without its folder, as the output of go test does.
func (r *reader) pos(p token.Pos) source.Pos {
	at := r.file.PositionFor(p, false)
	return source.Pos{File: filepath.Base(at.Filename), Line: at.Line, Column: at.Column}
}
