package ast

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// Refusal is a construct that Uppaal has and we do not model, as opposed to a mistake.
type Refusal struct{ Cause *source.Error }

func (r Refusal) Error() string { return r.Cause.Error() }

func (r Refusal) Unwrap() error { return r.Cause }

// failure unwinds a deep recursion to the nearest Catch.
type failure struct{ err error }

// Fail reports a mistake to the nearest Catch, and does not return.
func Fail(pos source.Pos, format string, args ...any) {
	panic(failure{source.Errorf(pos, format, args...)})
}

// Refuse reports a Refusal to the nearest Catch, and does not return. The construct is a plural.
func Refuse(pos source.Pos, construct, remedy string) {
	panic(failure{Refusal{&source.Error{Pos: pos, Message: fmt.Sprintf("%s are not supported; %s", construct, remedy)}}})
}

// Rethrow hands an error, if there is one, to the nearest Catch.
func Rethrow(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Catch runs work and returns the error with which it called Fail or Refuse, if it did.
func Catch(work func()) (err error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case failure:
			err = thrown.err
		default:
			panic(thrown)
		}
	}()
	work()
	return nil
}

// Suggest offers the key of known that is nearest to name, as the end of a message.
func Suggest[T any](name string, known map[string]T) string {
	return source.Suggest(name, slices.Collect(maps.Keys(known)))
}
