package native

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// IsWord reports whether text could follow a dot: it has only letters, digits and underscores.
func IsWord(text string) bool { return text != "" && wordLength(text) == len(text) }

// IsName reports whether text could stand alone as a name.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return IsWord(text) && startsName(first) && !IsReserved(text)
}

// IsReserved reports whether name always has a meaning of its own.
func IsReserved(name string) bool {
	return name == "true" || name == "false" || name == "not" || name == "and" || name == "or"
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func wordLength(text string) int {
	for i, r := range text {
		if !startsName(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) && r != '\u200c' && r != '\u200d' {
			return i
		}
	}
	return len(text)
}

// ParseName reads the name of a declaration.
func ParseName(text string, pos source.Pos) ast.Name { return checkedName(text, pos, IsName) }

// ParseLocationName reads the name of a location. It always follows a dot, so it may be any word.
func ParseLocationName(text string, pos source.Pos) ast.Name { return checkedName(text, pos, IsWord) }

var underscores = strings.NewReplacer("-", "_", " ", "_", ".", "_")

func checkedName(text string, pos source.Pos, valid func(string) bool) ast.Name {
	name := ast.Name{Text: ast.Normal(text), Pos: pos}
	switch text := name.Text; {
	case utf8.RuneCountInString(text) > ast.MaxNameLength:
		name.Err = source.Errorf(pos, "this name is longer than %d characters; shorten it", ast.MaxNameLength)
	case valid(text):
	case text == "":
		name.Err = source.Errorf(pos, "the name is missing; give this one")
	case IsReserved(text):
		name.Err = source.Errorf(pos, "%q is a reserved word; choose another name", text)
	case strings.Contains(text, ","):
		name.Err = source.Errorf(pos, "%q is not one name; write a list, as in [%[1]s]", text)
	case valid(underscores.Replace(text)):
		name.Err = source.Errorf(pos, "%q is not a name that a formula can use; write %s", text, underscores.Replace(text))
	default:
		name.Err = source.Errorf(pos, "%q is not a name; use a letter, and then letters, digits and underscores", text)
	}
	return name
}
