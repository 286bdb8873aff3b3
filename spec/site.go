package spec

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/gosource"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// provenance is where a declaration stands in a file. It is nil for one written in Go.
type provenance struct {
	pos    source.Pos
	fields map[string]native.Origin // by the field's path in Go, as in Guard or Clocks[1]
	flawed bool                     // the reader reported a mistake in it, so it may lack a part
}

// site locates a declaration for messages: in its file if it has one, and else by its path in Go
// and, where that is certain, in the caller's source.
type site struct {
	at     *provenance
	path   string
	places gosource.Places
}

// located returns a copy of n that knows where the caller's source has its declarations.
func (n *Network) located() *Network {
	result := *n
	result.places = gosource.Locate(reflect.ValueOf(result), func(declaration reflect.Value) bool {
		at := declaration.FieldByName("at")
		return at.IsValid() && !at.IsNil() || n.at != nil && !at.IsValid() // Sampling goes with its owner.
	})
	return &result
}

func (s site) pos() source.Pos {
	if s.at != nil {
		return s.at.pos
	}
	pos := s.places[s.path].Pos
	pos.Path = s.path
	return pos
}

func (s site) flawed() bool { return s.at != nil && s.at.flawed }

// item locates an element of one of the declaration's lists.
func (s site) item(field string, index int, at *provenance) site {
	if at != nil {
		return site{at: at}
	}
	return site{path: s.join(indexed(field, index)), places: s.places}
}

// text locates the value of a field.
func (s site) text(field, value string) native.Text {
	if s.at == nil {
		return native.Text{Value: value, Origin: s.places.Field(s.path, s.join(field))}
	}
	origin, found := s.at.fields[field]
	if !found {
		origin.Pos = s.at.pos
	}
	return native.Text{Value: value, Origin: origin}
}

func (s site) field(name string) source.Pos { return s.text(name, "").Pos }

func (s site) join(field string) string { return strings.TrimPrefix(s.path+"."+field, ".") }

func indexed(name string, index int) string { return name + "[" + strconv.Itoa(index) + "]" }

func (p *provenance) record(field string, origin native.Origin) {
	if p.fields == nil {
		p.fields = map[string]native.Origin{}
	}
	p.fields[field] = origin
}
