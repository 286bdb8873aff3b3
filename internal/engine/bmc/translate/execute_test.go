package translate

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var programVariables = []model.Variable{
	{Min: -3, Max: 3}, {Min: -3, Max: 3}, {Min: -3, Max: 3}, {Min: -200, Max: 200}, {Max: 1, Bool: true}, {Max: 4, Role: model.Scratch},
}

const counter = model.Var(5)

// program writes random expressions with every operator and statement.
type program struct{ choose random.Source }

func (p program) place() model.Expr {
	if p.choose(4) == 0 {
		return model.Element{Span: 3, Offset: model.Index{Value: p.expression(0), Low: -1, High: 1}}
	}
	return model.Var(p.choose(5))
}

func (p program) expression(depth int) model.Expr {
	if depth == 0 {
		return []model.Expr{model.Const(p.choose(9) - 3), model.Var(p.choose(5)), model.Var(p.choose(5))}[p.choose(3)]
	}
	inner := func() model.Expr { return p.expression(p.choose(depth)) }
	switch p.choose(9) {
	case 0:
		return model.Not{X: inner()}
	case 1:
		return model.Cond{If: inner(), Then: inner(), Else: inner()}
	case 2:
		return p.place()
	case 3:
		return model.Assign{Target: p.place(), Value: inner()}
	case 4:
		mayReturn := model.Cond{If: inner(), Then: model.Return{Value: inner()}, Else: inner()}
		loop := model.While{
			If:   model.Operation{Op: model.And, X: model.Operation{Op: model.Less, X: counter, Y: model.Const(3)}, Y: p.expression(0)},
			Body: model.Seq{model.Assign{Target: counter, Value: model.Apply(model.Add, counter, model.Const(1))}, model.Cond{If: p.expression(0), Then: model.Return{Value: counter}, Else: model.Assign{Target: p.place(), Value: counter}}},
		}
		return model.Call{Body: model.Seq{mayReturn, model.Assign{Target: counter, Value: model.Const(0)}, loop}}
	}
	return model.Operation{Op: model.Op(p.choose(int(model.Or) + 1)), X: inner(), Y: inner()}
}

// The terms of a program must give, on the solver, what the interpreter gives on the same values.
func TestTermsAgreeWithInterpreter(t *testing.T) {
	session, err := smttest.Solver(t, "").Open(t.Context(), "ALL")
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	net := &model.Network{Variables: programVariables}
	for seed := range uint64(600) {
		p := program{random.Seeded(seed)}
		e := p.expression(3)
		tr := &translator{Translation: &Translation{Formula: &cltloc.Formula{Builder: smt.NewBuilder()}, net: net}}
		tr.slice()
		result, x := tr.evaluate(e, tr.declare())
		if tr.err != nil {
			continue
		}
		machine := model.Machine{Net: net}
		var facts []*smt.Term
		for id, v := range programVariables {
			machine.Values = append(machine.Values, v.Min+int64(p.choose(int(v.Max-v.Min+1))))
			if r := tr.variables[id]; r != nil {
				facts = append(facts, tr.Equal(r.Now, tr.Number(r.Now.Sort, exact.Int(machine.Values[id]))))
			}
		}
		before := slices.Clone(machine.Values)
		want, fault := machine.Eval(e)
		agrees := x.faults
		if fault == nil {
			agrees = tr.And(tr.Not(x.faults), tr.is(result, want))
			for id := range int(counter) {
				agrees = tr.And(agrees, tr.is(x.cell(x.branch, slot{id: id}).value, machine.Values[id]))
			}
		}
		printer := smt.Printer{Width: int(seed%2) * (bits.Len64(uint64(tr.widest)) + 2)}
		session.Send("(push 1)")
		for _, r := range tr.Registers {
			session.Send(printer.Declare(r.Now))
		}
		session.Send(printer.Assert(tr.And(facts...)), printer.Assert(tr.Not(agrees)))
		if differs, err := session.Check(); differs || err != nil {
			t.Fatalf("seed %d: on %v the interpreter gives %d, %v, and the terms do not (%v): %#v", seed, before, want, fault, err, e)
		}
		session.Send("(pop 1)")
	}
}
