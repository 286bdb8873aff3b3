package ast

import (
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
)

var operators = map[mitl.Op]string{
	mitl.Not: "!", mitl.And: "&&", mitl.Or: "||", mitl.Implies: "->", mitl.Iff: "<->",
	mitl.Eventually: "F", mitl.Always: "G", mitl.Until: "U", mitl.Release: "R",
	mitl.Once: "O", mitl.Historically: "H", mitl.Since: "S",
}

// Format writes x with its author's parentheses: as its Span has it, or else in the native
// language. Where replace, which may be nil, returns a text for a node, that stands in its place.
func (x *Expr) Format(replace func(*Expr) string) string {
	p := printer{replace: replace}
	p.expr(x)
	return p.String()
}

// String is Format without replacements.
func (x *Expr) String() string { return x.Format(nil) }

// Quote writes x for a message, cut short if it is long.
func (x *Expr) Quote() string { return source.Shorten(x.String(), 80) }

// Format writes a type of the native language, as Expr.Format does an expression.
func (t *Type) Format(replace func(*Expr) string) string {
	p := printer{replace: replace}
	p.typ(t)
	return p.String()
}

type printer struct {
	strings.Builder
	replace func(*Expr) string
}

func (p *printer) between(before string, x *Expr, after string) {
	p.WriteString(before)
	p.expr(x)
	p.WriteString(after)
}

func (p *printer) list(items []*Expr, separator string) {
	for i, x := range items {
		if i > 0 {
			p.WriteString(separator)
		}
		p.expr(x)
	}
}

func (p *printer) expr(x *Expr) {
	if p.replace != nil {
		if text := p.replace(x); text != "" {
			p.WriteString(text)
			return
		}
	}
	if x.Span != nil {
		p.WriteString(x.Span.String())
		return
	}
	switch x.Kind {
	case Ident, Number:
		p.WriteString(x.Name)
	case Truth:
		p.WriteString(strconv.FormatBool(x.Int() != 0))
	case Member:
		p.between("", x.Args[0], "."+x.Args[1].Name)
	case Index:
		p.expr(x.Args[0])
		p.between("[", x.Args[1], "]")
	case Call:
		p.between("", x.Args[0], "(")
		p.list(x.Args[1:], ",")
		p.WriteString(")")
	case Paren:
		p.between("(", x.Args[0], ")")
	case Negative:
		p.WriteString("-")
		if x.Args[0].Kind == Negative {
			p.WriteString(" ") // or it would read as --
		}
		p.expr(x.Args[0])
	case Binary:
		p.list(x.Args, " "+x.Op.String()+" ")
	case Assign:
		p.list(x.Args, " = ")
	case Update:
		p.list(x.Args, " "+x.Op.String()+"= ")
	case PostUpdate:
		p.between("", x.Args[0], x.Op.String()+x.Op.String())
	case Logic:
		p.logic(x)
	case Quantifier, Sum, Tally:
		p.quantifier(x)
	case Count:
		p.WriteString("count")
		if x.Interval != nil {
			p.WriteString(p.interval(x.Interval))
		}
		p.between(" ", x.Args[0], "")
	case Address:
		p.between("&", x.Args[0], "")
	case Choice:
		p.between("", x.Args[0], " ? ")
		p.list(x.Args[1:], " : ")
	case List:
		p.composite(x)
	}
}

func (p *printer) composite(x *Expr) {
	if x.Array != nil {
		p.typ(x.Array)
	}
	p.WriteString(x.Name + "{")
	for i, arg := range x.Args {
		if i > 0 {
			p.WriteString(", ")
		}
		if x.Fields != nil {
			p.WriteString(x.Fields[i].Text + ": ")
		}
		p.expr(arg)
	}
	p.WriteString("}")
}

func (p *printer) logic(x *Expr) {
	operator := operators[x.Logic]
	if x.Interval != nil {
		operator += p.interval(x.Interval)
	}
	switch {
	case x.Logic == mitl.Not:
		p.between(operator, x.Args[0], "")
	case len(x.Args) == 1:
		p.between(operator+" ", x.Args[0], "")
	default:
		p.list(x.Args, " "+operator+" ")
	}
}

func (p *printer) interval(in *Interval) string {
	left, high, right := "[", "inf", "]"
	if in.LowOpen {
		left = "("
	}
	if in.High != nil {
		high = in.High.Format(p.replace)
	}
	if in.Asked != nil {
		high = "?"
	}
	if in.HighOpen {
		right = ")"
	}
	return left + in.Low.Format(p.replace) + "," + high + right
}

func (p *printer) quantifier(x *Expr) {
	before := "exists ("
	switch {
	case x.Kind == Sum:
		before = "sum ("
	case x.Kind == Tally:
		before = "count ("
	case x.Logic == mitl.And:
		before = "forall ("
	}
	for _, v := range x.Bound {
		p.WriteString(before + v.Text + " in ")
		p.typ(v.Type)
		before = ", "
	}
	p.between(") ", x.Args[0], "")
}

func (p *printer) typ(t *Type) {
	switch {
	case t.Kind == Named:
		p.WriteString(t.Name)
	case t.Kind == Bool:
		p.WriteString("bool")
	case t.Kind == Array && t.Size != nil:
		p.between("[", t.Size, "]")
		p.typ(t.Elem)
	case t.Kind == Array:
		p.WriteString("[")
		p.typ(t.Index)
		p.WriteString("]")
		p.typ(t.Elem)
	case t.Size != nil:
		p.between("range ", t.Size, "")
	default:
		p.list([]*Expr{t.Low, t.High}, "..")
	}
}
