package ast

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// MaxNameLength limits a name, in characters.
const MaxNameLength = 200

// Name is an identifier and its place.
type Name struct {
	Text string
	Pos  source.Pos
	Err  error // why Text cannot be a name, where no lexer has vouched for it
}

// Declared returns n, which makes a Decl of everything that has a name.
func (n Name) Declared() Name { return n }

// Normal returns the one spelling of a name, however its accents are encoded and however wide an
// input method made its letters.
func Normal(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return name
	}
	return norm.NFC.String(width.Fold.String(name))
}
