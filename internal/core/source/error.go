// Package source names places in a user's input, and the mistakes found there.
package source

import (
	"fmt"
	"strings"
)

// Pos is a place in a file, or in a Go value or a formula if File is empty.
type Pos struct {
	File         string
	Line, Column int    // from 1; 0 if unknown
	Path         string // the field of a Go value, or the template and label of an imported file
}

// String writes the parts of the place that are known, as file:line:column: path.
func (p Pos) String() string {
	var parts []string
	if p.File != "" {
		place := p.File
		if p.Line > 0 {
			place += fmt.Sprintf(":%d", p.Line)
		}
		if p.Line > 0 && p.Column > 0 {
			place += fmt.Sprintf(":%d", p.Column)
		}
		parts = append(parts, place)
	}
	if p.Path != "" {
		parts = append(parts, p.Path)
	}
	if p.File == "" && p.Column > 0 {
		parts = append(parts, fmt.Sprintf("column %d", p.Column))
	}
	return strings.Join(parts, ": ")
}

// Error is one mistake in the input. Its message gives the cause and then the remedy.
type Error struct {
	Pos     Pos
	Message string
}

// Errorf returns a mistake at pos.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	if place := e.Pos.String(); place != "" {
		return place + ": " + e.Message
	}
	return e.Message
}
