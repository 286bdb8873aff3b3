package refine

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
)

// part is a cone of influence as a network of its own. Its automata and clocks have new numbers.
// Its variables and channels keep theirs, and a signal that is left out becomes a constant.
type part struct {
	whole, net *model.Network
	automata   []int // the number of each in the whole
	clocks     []int
}

// newPart cuts a part out of a network. With stutter, it gets an automaton whose one move changes
// nothing, in place of all the moves that are left out.
func newPart(whole *model.Network, kept nodes, stutter bool) *part {
	net := *whole
	p := &part{whole, &net, kept.of(automaton), kept.of(clock)}
	net.Variables = slices.Clone(whole.Variables)
	for id := range net.Variables {
		v := &net.Variables[id]
		v.Owner = p.owner(v.Owner)
		if v.Role == model.Signal && !kept[node{variable, id}] {
			v.Role = model.Stored
		}
	}
	net.Channels = slices.Clone(whole.Channels)
	for c := range net.Channels {
		net.Channels[c].Owner = p.owner(net.Channels[c].Owner)
	}
	net.Clocks = mapped(p.clocks, func(id int) model.Decl {
		c := whole.Clocks[id]
		c.Owner = p.owner(c.Owner)
		return c
	})
	net.Automata = mapped(p.automata, func(a int) model.Automaton { return p.automaton(whole.Automata[a]) })
	if stutter {
		net.Automata = append(net.Automata, model.Automaton{
			Name: "the others", Locations: []model.Location{{Name: "anywhere"}}, Transitions: []model.Transition{{Guard: model.Always()}},
		})
	}
	if len(p.automata) < len(whole.Automata) {
		// An automaton that is left out may be the one that meets a weak condition.
		net.Liveness = slices.DeleteFunc(slices.Clone(whole.Liveness), isWeak)
	}
	return p
}

func isWeak(l model.Liveness) bool { return !l.Strong() }

func mapped[From, To any](all []From, change func(From) To) (changed []To) {
	for _, item := range all {
		changed = append(changed, change(item))
	}
	return changed
}

// owner returns the new number of an automaton, or Global if it is left out.
func (p *part) owner(a int) int {
	number, kept := slices.BinarySearch(p.automata, a)
	if !kept {
		return model.Global
	}
	return number
}

func (p *part) clock(id model.ClockID) model.ClockID {
	if id == model.NoClock {
		return id
	}
	number, _ := slices.BinarySearch(p.clocks, int(id))
	return model.ClockID(number)
}

func (p *part) automaton(a model.Automaton) model.Automaton {
	a.Locations = mapped(a.Locations, func(l model.Location) model.Location {
		l.Invariant.If = p.expr(l.Invariant.If)
		l.Invariant.Limits = mapped(l.Invariant.Limits, func(limit model.Limit) model.Limit {
			return model.Limit{When: p.expr(limit.When), Comparison: p.comparison(limit.Comparison)}
		})
		return l
	})
	a.Transitions = mapped(a.Transitions, func(t model.Transition) model.Transition {
		t.Sync.Offset = p.expr(t.Sync.Offset)
		t.Do = p.expr(t.Do)
		t.Guard = mapped(t.Guard, func(c model.Clause) model.Clause {
			return model.Clause{If: p.expr(c.If), Clocks: mapped(c.Clocks, p.comparison)}
		})
		return t
	})
	return a
}

func (p *part) comparison(c model.Comparison) model.Comparison {
	c.Clock = p.clock(c.Clock)
	c.Minus = p.clock(c.Minus)
	c.Bound.Times = p.expr(c.Bound.Times)
	return c
}

func (p *part) expr(e model.Expr) model.Expr {
	switch e := model.MapOperands(e, p.expr).(type) {
	case model.At:
		e.Automaton = p.owner(e.Automaton)
		return e
	case model.SetClock:
		e.Clock = p.clock(e.Clock)
		return e
	default:
		return e
	}
}

func (p *part) formula(f *mitl.Formula) *mitl.Formula {
	if f == nil {
		return nil
	}
	f = f.Map(p.formula)
	f.Expr = p.expr(f.Expr)
	if f.Op == mitl.ClockTest {
		f.Clock = p.comparison(f.Clock)
	}
	return f
}

// goal returns a goal in the part's numbers. The part must have all that the goal reads, and all
// that it watches for a fault that could happen.
func (p *part) goal(goal engine.Goal) engine.Goal {
	goal.Formula = p.formula(goal.Formula)
	goal.State = p.formula(goal.State)
	goal.Assume = mapped(goal.Assume, p.formula)
	goal.Watched = mapped(p.whole.Risky(goal.Watched), p.expr)
	return goal
}

// meets reports whether a run of the part meets a goal there, without a fault.
// For one that was too long to be returned, it takes the engine's word.
func (p *part) meets(run *model.Run, goal engine.Goal) bool {
	trace, ok := try(p.net, run, p.goal(goal))
	return run == nil || ok && trace.Fault == nil
}

// restore returns a run of the part in the whole's numbers. What is left out stands still in it.
func (p *part) restore(run *model.Run) *model.Run {
	if run == nil {
		return nil
	}
	kept, all := p.net.Signals(), p.whole.Signals()
	restored := *run
	restored.Steps = mapped(run.Steps, func(step model.Step) model.Step {
		whole := model.Step{Time: step.Time, Halts: step.Halts, Signals: make([]model.SignalValue, len(all))}
		for i, id := range kept {
			whole.Signals[slices.Index(all, id)] = step.Signals[i]
		}
		for _, m := range step.Moves {
			if m.Automaton < len(p.automata) {
				m.Automaton = p.automata[m.Automaton]
				whole.Moves = append(whole.Moves, m)
			}
		}
		return whole
	})
	return &restored
}
