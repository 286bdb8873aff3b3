package syntax

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
)

var operators = map[mitl.Op]string{
	mitl.Not: "!", mitl.And: "&&", mitl.Or: "||", mitl.Implies: "->", mitl.Iff: "<->",
	mitl.Eventually: "F", mitl.Always: "G", mitl.Until: "U", mitl.Release: "R",
	mitl.Once: "O", mitl.Historically: "H", mitl.Since: "S",
}

// Format writes n with its author's parentheses. Where replace, which may be nil, returns a text
// for a node, that is written in its place.
func Format(n Node, replace func(Node) string) string {
	w := writer{replace: replace}
	w.node(n)
	return w.String()
}

// Quote writes n for a message, cut short if it is long.
func Quote(n Node) string {
	const longest = 80
	text := []rune(Format(n, nil))
	if len(text) > longest {
		return string(text[:longest]) + "..."
	}
	return string(text)
}

type writer struct {
	strings.Builder
	replace func(Node) string
}

func (w *writer) between(before string, n Node, after string) {
	w.WriteString(before)
	w.node(n)
	w.WriteString(after)
}

func (w *writer) node(n Node) {
	if w.replace != nil {
		if text := w.replace(n); text != "" {
			w.WriteString(text)
			return
		}
	}
	switch n := n.(type) {
	case *Name:
		w.WriteString(n.Name)
	case *Bool:
		w.WriteString(mitl.Constant(n.Value).Text)
	case *Number:
		w.WriteString(n.Text)
	case *Member:
		w.between("", n.X, "."+n.Name.Name)
	case *Index:
		w.node(n.X)
		w.between("[", n.Subscript, "]")
	case *Call:
		w.between("", n.X, "(")
		w.list(n.Args, ",")
		w.WriteString(")")
	case *Paren:
		w.between("(", n.X, ")")
	case *Negative:
		w.WriteString("-")
		if _, twice := n.X.(*Negative); twice {
			w.WriteString(" ")
		}
		w.node(n.X)
	case *Binary:
		w.node(n.X)
		w.between(" "+n.Op.String()+" ", n.Y, "")
	case *Logic:
		w.logic(n)
	case *Quantifier:
		w.quantifier(n)
	}
}

func (w *writer) list(nodes []Node, separator string) {
	for i, n := range nodes {
		if i > 0 {
			w.WriteString(separator)
		}
		w.node(n)
	}
}

func (w *writer) logic(n *Logic) {
	operator := operators[n.Op]
	if in := n.Interval; in != nil {
		left, high, right := "[", "inf", "]"
		if in.LowOpen {
			left = "("
		}
		if in.High != nil {
			high = Format(in.High, w.replace)
		}
		if in.HighOpen {
			right = ")"
		}
		operator += left + Format(in.Low, w.replace) + "," + high + right
	}
	switch {
	case n.Op == mitl.Not:
		w.between(operator, n.Args[0], "")
	case len(n.Args) == 1:
		w.between(operator+" ", n.Args[0], "")
	default:
		w.list(n.Args, " "+operator+" ")
	}
}

func (w *writer) quantifier(n *Quantifier) {
	before := "exists ("
	if n.Join == mitl.And {
		before = "forall ("
	}
	for _, binder := range n.Binders {
		w.between(before+binder.Name.Name+" in ", binder.Range.Low, "")
		if binder.Range.High != nil {
			w.between("..", binder.Range.High, "")
		}
		before = ", "
	}
	w.between(") ", n.Body, "")
}
