package smt

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Sexp is a piece of a solver's answer: an atom, or else a list.
type Sexp struct {
	Atom string
	List []Sexp
}

func (s Sexp) String() string {
	if s.Atom != "" {
		return s.Atom
	}
	parts := make([]string, len(s.List))
	for i, part := range s.List {
		parts[i] = part.String()
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// Head returns the atom that a list starts with, if any.
func (s Sexp) Head() string {
	if len(s.List) == 0 {
		return ""
	}
	return s.List[0].Atom
}

const spaces = " \t\r\n"

// Parse reads all the expressions in text.
func Parse(text string) ([]Sexp, error) {
	open := [][]Sexp{nil}
	add := func(s Sexp) { open[len(open)-1] = append(open[len(open)-1], s) }
	for rest := strings.TrimLeft(text, spaces); rest != ""; rest = strings.TrimLeft(rest, spaces) {
		length := 1
		switch rest[0] {
		case '(':
			open = append(open, nil)
		case ')':
			if len(open) == 1 {
				return nil, unexpected(text)
			}
			list := open[len(open)-1]
			open = open[:len(open)-1]
			add(Sexp{List: list})
		case ';':
			length = strings.IndexByte(rest+"\n", '\n')
		case '"', '|':
			length = strings.IndexByte(rest[1:], rest[0]) + 2
			if length == 1 {
				return nil, unexpected(text)
			}
			add(Sexp{Atom: rest[:length]})
		default:
			length = strings.IndexAny(rest, spaces+"()")
			if length < 0 {
				length = len(rest)
			}
			add(Sexp{Atom: rest[:length]})
		}
		rest = rest[length:]
	}
	if len(open) > 1 {
		return nil, unexpected(text)
	}
	return open[0], nil
}

func unexpected(text string) error {
	const longest = 300
	text = source.Shorten(strings.TrimSpace(text), longest)
	if text == "" {
		text = "nothing"
	}
	return fmt.Errorf("the solver said %s", text)
}

// Number reads a value: a rational, a Boolean as 0 or 1, or a bit-vector without its sign.
func (s Sexp) Number() (exact.Number, error) {
	switch head, count := s.Head(), len(s.List); {
	case s.Atom == "true":
		return exact.Int(1), nil
	case s.Atom == "false":
		return exact.Int(0), nil
	case strings.HasPrefix(s.Atom, "#"):
		if n, ok := new(big.Int).SetString("0"+s.Atom[1:], 0); ok {
			return exact.FromRat(new(big.Rat).SetInt(n)), nil
		}
	case head == "_" && count == 3:
		return Sexp{Atom: strings.TrimPrefix(s.List[1].Atom, "bv")}.Number()
	case head == "-" && count == 2:
		n, err := s.List[1].Number()
		return n.Neg(), err
	case head == "/" && count == 3:
		if den, err := s.List[2].Number(); err == nil && den.Sign() != 0 {
			num, err := s.List[1].Number()
			return num.Quo(den), err
		}
	default:
		if n, ok := exact.Parse(s.Atom); ok {
			return n, nil
		}
	}
	return exact.Number{}, unexpected(s.String())
}
