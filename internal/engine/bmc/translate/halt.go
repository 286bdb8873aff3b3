package translate

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/tester"
)

// halting is the terms by which a run that has met its goal halts, and leaves it to the signals to
// meet the assumptions. All are False if it may not.
type halting struct {
	earlier *smt.Term // it has halted at an earlier position
	early   *smt.Term // it does at this one, in place of a step
	late    *smt.Term // it does in the state that this position's step enters

	beforeStep, afterStep *smt.Term // it has halted by then
}

func (t *translator) declareHalting(goal engine.Goal, testers *tester.Set) {
	h := halting{t.False, t.False, t.False, t.False, t.False}
	if goal.HaltsWhenSettled(testers) {
		halted := t.Register("halted", smt.Bool, t.False)
		t.others = append(t.others, halted)
		h.earlier = halted.Now
		h.early = t.Input("halts", smt.Bool)
		if goal.Kind == engine.Reach && t.net.Semantics == model.Simultaneous {
			h.late = t.Input("halts.entered", smt.Bool)
		}
		h.beforeStep = t.Or(h.earlier, h.early)
		h.afterStep = t.Or(h.beforeStep, h.late)
		halted.Next = h.afterStep
	}
	t.halting = h
	t.Halts = t.Or(h.early, h.late)
}

// mayHalt says that a run halts at most once, and only when it has met its goal.
func (t *translator) mayHalt(goal engine.Goal, s step, testers tested) *smt.Term {
	h := t.halting
	rules := []*smt.Term{t.AtMostOne(h.earlier, h.early, h.late), t.Implies(h.early, testers.formulaSettled)}
	if h.late != t.False {
		rules = append(rules, t.Implies(h.late, t.And(t.allStay(s.entered, strictly), t.holds(goal.State, s.entered))))
	}
	return t.And(rules...)
}
