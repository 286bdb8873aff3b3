package elab

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Engines start every clock at 0. One that starts later lags by its initial value until it is first
// set, and a variable says whether it still does. After
//
//	clock t = 3;
//
// the guard t >= 4 becomes t >= 4 - 3*lags, and t = 0 also clears lags.

// start is the initial value of a clock, and the variable that is 1 until the clock is set.
type start struct {
	at   value
	lags model.Expr
}

// declareClocks declares a clock, or an array or a struct that has some.
func (e env) declareClocks(v *ast.Variable, t *dataType) storage {
	var values []int64
	var time value // of all its clocks
	if one := e.oneTime(t, v.Init); one != nil {
		time = e.inferred(one)
	} else {
		values = e.initialValues(t, v.Init, false)
	}
	if t.constant {
		source.Fail(v.Pos, "%s has a clock, so it cannot be const; remove the word", v.Text)
	}
	p := layOut(t, e.prefix+v.Text, e.reserve)
	p.eachCell(func(i int, cell storage) {
		initial := cell.typ.zero()
		if values != nil {
			initial = values[i]
		}
		if cell.typ.kind != ast.Clock {
			e.describeVariable(cell, model.Stored, initial)
			return
		}
		e.net.Clocks[cell.id()] = e.declOf(cell)
		if time.expr != nil {
			e.startAt(cell, time, v)
		} else {
			e.startAt(cell, literal(initial), v)
		}
	})
	if v.Drift != nil {
		e.declareDrift(p, v.Drift)
	}
	return p
}

// oneTime returns the initial value of a native clock, or the one for a whole array of them, which
// may have a unit. Any other initial value is made of whole numbers, and then it returns nil.
func (e env) oneTime(t *dataType, init *ast.Expr) *ast.Expr {
	if init == nil || init.Kind != ast.Fill || t.base().timed || len(init.Args) != 1 || init.Args[0].Kind == ast.List {
		return nil
	}
	e.require(init.Input)
	return init.Args[0]
}

func (e env) startAt(clock storage, at value, v *ast.Variable) {
	switch time, _ := at.constant(); {
	case time.Sign() == 0:
		return
	case time.Sign() < 0 || at.isBool:
		source.Fail(v.Init.Pos, "the clock %s must start at a time from 0 up", clock.name)
	case v.Drift != nil:
		source.Fail(v.Init.Pos, "%s drifts, so it can start only at 0; shorten the bounds that it is compared with instead", clock.name)
	}
	shown := e.net.FormatTime(e.time(at, v.Init).Unit)
	flag := e.allocate(clock.name+".unset", goTypes["bool"], model.Stored, []int64{1})
	e.starts[model.ClockID(clock.id())] = start{at, flag.variable()}
	// Runs show the engine's clock, so its name says what it measures.
	e.net.Clocks[clock.id()].Name += "-" + shown + "*" + strings.TrimPrefix(flag.name, e.prefix)
}

// lessStarts turns the bound of clock - minus into that of the engine's clocks.
func (e env) lessStarts(bound value, clock, minus model.ClockID, x *ast.Expr) value {
	shift := func(op model.Op, id model.ClockID) {
		if s, late := e.starts[id]; late {
			bound = e.arithmetic(op, bound, e.arithmetic(model.Mul, e.measured(scalar(s.lags, false)), s.at, x), x)
		}
	}
	shift(model.Sub, clock)
	shift(model.Add, minus)
	return bound
}

// set returns the statement that gives a clock a value.
func (e env) set(clock model.ClockID, to model.Time) model.Expr {
	set := model.SetClock{Clock: clock, To: to}
	if s, late := e.starts[clock]; late {
		return seq(set, model.Assign{Target: s.lags, Value: model.False})
	}
	return set
}

// StartsLate reports whether some clock does not start at 0.
func (m *Model) StartsLate() bool { return len(m.queries.starts) > 0 }
