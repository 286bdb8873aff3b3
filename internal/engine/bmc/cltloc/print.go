package cltloc

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// String writes the formula for people. Parts that it uses more than once are named first.
func (f *Formula) String() string {
	p := printer{uses: map[*smt.Term]int{}, names: map[*smt.Term]string{}}
	roots := append([]*smt.Term{f.Step}, f.Fair...)
	for _, r := range f.Registers {
		roots = append(roots, r.Next)
	}
	for _, ending := range f.Endings {
		roots = append(roots, ending.When)
	}
	smt.Walk(func(t *smt.Term) {
		for _, arg := range t.Args {
			p.uses[arg]++
		}
	}, roots...)

	var body strings.Builder
	body.WriteString("initially\n")
	p.list(&body, f.Initially())
	body.WriteString("step\n")
	p.list(&body, f.Step)
	for _, r := range f.Registers {
		fmt.Fprintf(&body, "  X %s == %s\n", r.Now.Name, p.text(r.Next))
	}
	body.WriteString("formula\n  initially && (false\n")
	for _, ending := range f.Endings {
		fmt.Fprintf(&body, "    || step U %s\n", p.text(ending.When))
	}
	if f.Endless {
		body.WriteString("    || G step")
		for _, fair := range f.Fair {
			body.WriteString(" && G F " + p.text(fair))
		}
		body.WriteString("\n")
	}
	return f.declarations() + "where\n" + p.definitions.String() + body.String() + "  )\n"
}

func (f *Formula) declarations() string {
	kinds := [...]string{smt.Bool: "proposition", smt.Whole: "integer", smt.Real: "clock"}
	var b strings.Builder
	for _, r := range f.Registers {
		fmt.Fprintf(&b, "%s %s\n", kinds[r.Now.Sort], r.Now.Name)
	}
	for _, v := range f.Inputs {
		if v != f.Delay {
			fmt.Fprintf(&b, "free %s %s\n", kinds[v.Sort], v.Name)
		}
	}
	return b.String()
}

type printer struct {
	uses        map[*smt.Term]int
	names       map[*smt.Term]string
	definitions strings.Builder
}

var infixes = map[smt.Op]string{smt.And: " && ", smt.Or: " || ", smt.Equal: " == ", smt.Less: " < ", smt.AtMost: " <= ", smt.Add: " + ", smt.Sub: " - "}

// list writes a conjunction with one conjunct on each line.
func (p *printer) list(out *strings.Builder, t *smt.Term) {
	if t.Op != smt.And || p.uses[t] > 1 {
		out.WriteString("  " + p.text(t) + "\n")
		return
	}
	for _, arg := range t.Args {
		p.list(out, arg)
	}
}

func (p *printer) text(t *smt.Term) string {
	const worthAName, tooLong = 30, 200
	if name, named := p.names[t]; named {
		return name
	}
	text := p.spell(t)
	if len(t.Args) > 0 && (p.uses[t] > 1 && len(text) > worthAName || len(text) > tooLong) {
		p.names[t] = fmt.Sprintf("$%d", len(p.names)+1)
		fmt.Fprintf(&p.definitions, "  %s := %s\n", p.names[t], text)
		return p.names[t]
	}
	return text
}

func (p *printer) spell(t *smt.Term) string {
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		args[i] = p.text(arg)
	}
	switch t.Op {
	case smt.Literal:
		if t.Sort == smt.Bool {
			return fmt.Sprint(t.Value.Sign() != 0)
		}
		return t.Value.String()
	case smt.Variable:
		return t.Name
	case smt.Not:
		return "!" + args[0]
	case smt.Ite:
		return fmt.Sprintf("(%s ? %s : %s)", args[0], args[1], args[2])
	case smt.Scale:
		return fmt.Sprintf("(%s * %s)", t.Value, args[0])
	case smt.FloorDiv:
		return fmt.Sprintf("floor(%s / %s)", args[0], t.Value)
	case smt.ToReal:
		return args[0]
	}
	return "(" + strings.Join(args, infixes[t.Op]) + ")"
}
