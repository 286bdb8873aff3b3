// Package gosource finds where in the caller's source a value was written.
//
// A struct has no position at run time, but a test usually runs next to its source. So the files
// of the calling packages are parsed, and their composite literals are compared with the value.
// Given
//
//	func door(name string) spec.Automaton {
//		return spec.Automaton{Name: name, Locations: []spec.Location{{Name: "open", Invariant: "x <= 2"}}}
//	}
//
// an automaton fits this literal whatever its name, if it has that one location and no other field.
//
// A wrong place is worse than none. A value is placed only if the literal around it is placed, or
// if it fits exactly one literal, and that has a text to go by.
package gosource

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/lang/native"
)

// Places has the origin of some parts of a value, by their paths, as in Automata[0].Locations[1].Name.
// The path of the value itself is empty.
type Places map[string]native.Origin

// Field returns the origin of a field. One that is left out, or is part of something computed, is
// placed where its struct is. If that has no place either, there is only the path.
func (p Places) Field(owner, path string) native.Origin {
	origin, found := p[path]
	if around, placed := p[owner]; !found && placed {
		origin = around
	}
	origin.Pos.Path = path
	return origin
}

// maxComparisons bounds the work for a large generated value, most of which no literal would fit.
const maxComparisons = 200_000

// Locate places a struct and its parts. It leaves out the structs that are placed already, and all
// that is inside those.
func Locate(root reflect.Value, placed func(reflect.Value) bool) Places {
	m := matcher{placed: placed, places: Places{}, root: root.Type()}
	if placed(root) {
		m.parts(root, "", nil, false)
	} else {
		m.value(root, "", nil, false)
	}
	return m.places
}

type matcher struct {
	root        reflect.Type
	placed      func(reflect.Value) bool
	places      Places
	packages    []literals // read at the first need
	comparisons int
}

// value places v and its parts. The literal around it has l in its place, which may be nil. If
// that literal is sure, so is l.
func (m *matcher) value(v reflect.Value, path string, l *literal, sure bool) {
	if m.comparisons > maxComparisons || v.Kind() == reflect.Struct && m.placed(v) {
		return
	}
	if isDeclarations(v.Type()) {
		l, sure = m.match(v, l, sure)
	}
	if l != nil && sure {
		origin := l.origin
		origin.Pos.Path = path
		m.places[path] = origin
	}
	m.parts(v, path, l, sure)
}

// match returns the literal of a struct or of a list of them, given what value is given.
func (m *matcher) match(v reflect.Value, l *literal, sure bool) (*literal, bool) {
	switch {
	case l == nil || l.form == computed:
	case sure || l.telling && m.fits(l, v):
		return l, true
	case v.Kind() == reflect.Slice: // It may have grown.
		return l, false
	}
	return m.search(v)
}

func (m *matcher) parts(v reflect.Value, path string, l *literal, sure bool) {
	switch v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			if item := v.Index(i); item.Kind() != reflect.Struct || !m.placed(item) {
				m.value(item, path+"["+strconv.Itoa(i)+"]", l.part(i), sure)
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			part, field := l.part(i), v.Field(i)
			if field.CanInterface() && (part != nil || isDeclarations(field.Type()) && !field.IsZero()) {
				m.value(field, strings.TrimPrefix(path+"."+v.Type().Field(i).Name, "."), part, sure)
			}
		}
	}
}

// isDeclarations reports whether t is a struct or a list of them.
func isDeclarations(t reflect.Type) bool {
	return t.Kind() == reflect.Struct || t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct
}

// search returns the literal that v surely comes from. Failing that, v may have been changed since,
// and it returns the only literal of its name, some of whose parts may still fit.
func (m *matcher) search(v reflect.Value) (l *literal, sure bool) {
	if v.Kind() == reflect.Slice && v.Len() > 0 && m.placed(v.Index(0)) {
		return nil, false
	}
	if m.packages == nil {
		m.packages = callersLiterals(m.root)
	}
	var fitting, namesakes []*literal
	for _, all := range m.packages {
		for _, l := range all[v.Type()] {
			if m.fits(l, v) {
				fitting = append(fitting, l)
			} else if l.name != "" && l.name == v.FieldByName("Name").String() {
				namesakes = append(namesakes, l)
			}
		}
	}
	switch {
	case len(fitting) == 1 && fitting[0].telling && fitting[0].standsAlone():
		return fitting[0], true
	case len(fitting) == 0 && len(namesakes) == 1 && namesakes[0].standsAlone():
		return namesakes[0], false
	}
	return nil, false
}

// fits reports whether v could be the value of l, which is nil for a field that is left out.
func (m *matcher) fits(l *literal, v reflect.Value) bool {
	m.comparisons++
	switch {
	case l == nil:
		return v.IsZero()
	case l.form == computed:
		return true
	case l.form == constant:
		return l.value.Equal(v)
	case v.Kind() == reflect.Slice && v.Len() != len(l.parts):
		return false
	}
	for i, part := range l.parts {
		if v.Kind() == reflect.Slice && !m.fits(part, v.Index(i)) || v.Kind() == reflect.Struct && !m.fits(part, v.Field(i)) {
			return false
		}
	}
	return true
}
