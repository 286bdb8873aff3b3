package spec

import (
	"errors"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// Error is one mistake in a model, a property or a formula, with its place.
// [errors.As] finds the first in what [Load], [Convert], [Network.Validate] or a check returns.
type Error struct {
	File         string // empty for a network that is declared in Go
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

// ErrorList is all the mistakes that were found at once, in the order of the file.
// [errors.As] finds it wherever it finds an [Error]. If there are more than 20 mistakes, the list
// has 20 and then an entry that says so.
type ErrorList []*Error

// Error writes each mistake on a line of its own.
func (list ErrorList) Error() string {
	lines := make([]string, len(list))
	for i, mistake := range list {
		lines[i] = mistake.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the mistakes.
func (list ErrorList) Unwrap() []error {
	all := make([]error, len(list))
	for i, mistake := range list {
		all[i] = mistake
	}
	return all
}

// listed returns err as an ErrorList with the same text, if it has mistakes in it.
// Any other error, such as that of a missing file, stays as it is.
func listed(err error) error {
	if !errors.As(err, new(*source.Error)) || errors.As(err, new(ErrorList)) {
		return err
	}
	return ErrorList(nil).with(err)
}

func (list ErrorList) with(err error) ErrorList {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			list = list.with(part)
		}
		return list
	}
	mistake := source.AsError(err)
	pos := mistake.Pos
	return append(list, &Error{File: pos.File, Line: pos.Line, Column: pos.Column, Path: pos.Path, Message: mistake.Message, cause: err})
}
