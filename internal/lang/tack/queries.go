package tack

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// Formulas is a model of any format, with TACK's formulas for its queries.
type Formulas struct {
	Model    query.Import
	queries  []query.ImportedQuery
	formulas []*formula
}

// WithFormulas reads a file of prefix formulas about m.
func WithFormulas(m query.Import, name, text string) (Formulas, error) {
	result := Formulas{Model: m}
	err := ast.Catch(func() {
		for p := (parser{tokens: scan(name, text)}); p.next().text != ""; {
			start := p.tokens
			if len(result.formulas) > 0 && !p.startsAnother(result.queries[len(result.queries)-1]) {
				p.unexpected("the end of the formula")
			}
			result.formulas = append(result.formulas, p.formula())
			result.queries = append(result.queries, query.ImportedQuery{Text: spell(start[:len(start)-len(p.tokens)]), Pos: start[0].pos})
			for p.next().text == ")" { // TACK stops reading at the end of a formula, so real files have some to spare.
				p.take()
			}
		}
	})
	return result, err
}

// startsAnother guards against a surplus parenthesis that cuts one formula in two.
func (p *parser) startsAnother(previous query.ImportedQuery) bool {
	return p.next().pos.Column <= previous.Pos.Column
}

// Queries lists the formulas.
func (f Formulas) Queries() []query.ImportedQuery { return f.queries }

// Flatten builds a fresh network.
func (f Formulas) Flatten(constants map[string]string) (query.Imported, error) {
	imported, err := f.Model.Flatten(constants)
	imported.Question = func(i int) (query.Question, error) {
		q := query.Question{Kind: query.Satisfies, Text: f.queries[i].Text, Pos: f.queries[i].Pos}
		err := ast.Catch(func() { q.Formula = namesOf(imported.Net).resolve(f.formulas[i]) })
		return q, err
	}
	return imported, err
}

// names has the meanings of each name. TACK writes P_cs for P.cs, so there may be several.
type names map[string][]meaning

type meaning struct {
	name  string
	value model.Value // its Expr is nil for a clock
	clock model.ClockID
}

func namesOf(net *model.Network) names {
	all := names{}
	add := func(m meaning) {
		all[m.name] = append(all[m.name], m)
		if joined := strings.ReplaceAll(m.name, ".", "_"); joined != m.name {
			all[joined] = append(all[joined], m)
		}
	}
	for i, a := range net.Automata {
		for j, l := range a.Locations {
			add(meaning{name: a.Name + "." + l.Name, value: model.Value{Expr: model.At{Automaton: i, Location: j}, Bool: true}})
		}
	}
	for id, v := range net.Variables {
		if v.Role != model.Scratch {
			add(meaning{name: v.Name, value: model.Value{Expr: model.Var(id), Bool: v.Bool}})
		}
	}
	for id, c := range net.Clocks {
		add(meaning{name: c.Name, clock: model.ClockID(id)})
	}
	return all
}

func (n names) resolve(f *formula) *mitl.Formula {
	result := mitl.Timed(f.op, f.interval)
	if f.op == mitl.State {
		result = n.atom(f)
	}
	for _, arg := range f.args {
		result.Args = append(result.Args, n.resolve(arg))
	}
	if len(result.Args) == 1 && (f.op == mitl.And || f.op == mitl.Or) {
		return result.Args[0]
	}
	result.Pos = f.word.pos
	return result
}

func (n names) atom(f *formula) *mitl.Formula {
	name, found := f.word.text, n[f.word.text]
	switch truth := strings.ToLower(name); {
	case found == nil && f.compare == nil && (truth == "true" || truth == "false"):
		return mitl.Constant(truth == "true")
	case found == nil:
		ast.Fail(f.word.pos, "the model has no location, variable or clock %s%s", name, ast.Suggest(name, n))
	case len(found) > 1:
		ast.Fail(f.word.pos, "%s could be %s or %s; write a dot after the name of the process, or rename one", name, found[0].name, found[1].name)
	case f.compare == nil && !found[0].value.Bool:
		ast.Fail(f.word.pos, "%s is a number; compare it, as in (%[1]s == 1)", name)
	case f.compare == nil:
		return mitl.Atom(found[0].value.Expr, found[0].name)
	}
	return found[0].compared(f.compare.op, f.compare.value)
}

func (m meaning) compared(op model.Op, value int64) *mitl.Formula {
	text := fmt.Sprintf("%s %s %d", m.name, op, value)
	switch {
	case m.value.Expr != nil:
		return mitl.Atom(model.Apply(op, m.value.Expr, model.Const(value)), text)
	case op == model.Equal:
		return mitl.New(mitl.And, m.compared(model.AtLeast, value), m.compared(model.AtMost, value))
	case op == model.Unequal:
		return mitl.New(mitl.Or, m.compared(model.Less, value), m.compared(model.Greater, value))
	}
	test := model.Comparison{Clock: m.clock, Minus: model.NoClock, Op: op, Bound: model.Time{Unit: exact.Int(value)}}
	return &mitl.Formula{Op: mitl.ClockTest, Clock: test, Text: text}
}
