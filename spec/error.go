package spec

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// Error is one mistake in a model, a property or a formula, with its place. In what [Load],
// [Convert], [Network.Validate] or the check of a network returns, [errors.As] finds the first,
// and [Errors] finds all.
type Error struct {
	File         string // of a network declared in Go, the source file without its folder, or empty if unknown
	Line, Column int    // from 1, or 0 if unknown; without a File, Column counts within the field's text

	// Path is the field of a Go value, as in Automata[0].Transitions[1].Guard, or the template
	// and the label in an Uppaal or TACK file.
	Path string

	Message string // the cause and then the remedy, without the place

	cause error
}

// Error writes the parts of the place that are known, and then the message.
func (e *Error) Error() string {
	mistake := source.Error{Pos: source.Pos{File: e.File, Line: e.Line, Column: e.Column, Path: e.Path}, Message: e.Message}
	return mistake.Error()
}

// Unwrap returns the error that the mistake was first reported as.
func (e *Error) Unwrap() error { return e.cause }

// Errors returns every [Error] in err, in the order of its text. It is nil for an error that is
// about no place in a model, such as that of a missing file. If a model has more than 20 mistakes,
// there are 20 and then one that says so.
func Errors(err error) []*Error {
	var all []*Error
	switch err := err.(type) {
	case *Error:
		all = append(all, err)
	case interface{ Unwrap() error }:
		all = Errors(err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, part := range err.Unwrap() {
			all = append(all, Errors(part)...)
		}
	}
	return all
}

// public returns err with the same text, and with an Error for each mistake in it.
func public(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var parts []error
		for _, part := range joined.Unwrap() {
			parts = append(parts, public(part))
		}
		return errors.Join(parts...)
	}
	var mistake *source.Error
	if errors.As(err, new(*Error)) || !errors.As(err, &mistake) {
		return err
	}
	pos := mistake.Pos
	return &Error{File: pos.File, Line: pos.Line, Column: pos.Column, Path: pos.Path, Message: mistake.Message, cause: err}
}
