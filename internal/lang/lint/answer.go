package lint

import (
	"reflect"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// An interval that starts at 0 includes the present. So in `G (beat -> F[0,5ms] beat)` each beat is its
// own answer, and the formula holds however long the next one takes.

// ownAnswers warns of each response that its trigger alone satisfies.
func ownAnswers(net *model.Network, question *mitl.Formula) []*source.Error {
	var found suspects
	p := prover{fuel: maxSteps}
	for _, d := range question.Demands() {
		trigger := mitl.New(mitl.And)
		for _, hop := range slices.Backward(d.Path) {
			if hop.Premise == nil {
				break
			}
			trigger.Args = append(trigger.Args, hop.Premise)
		}
		if d.Role != mitl.Response || len(trigger.Args) == 0 {
			continue
		}
		for _, response := range alternatives(d.Formula) {
			if !response.Op.IsTemporal() {
				continue
			}
			var warning *source.Error
			if p.implies(trigger, response) {
				warning = ownAnswer(net, response)
			}
			found.judge(response.Pos, warning)
		}
	}
	return found.warnings()
}

// alternatives splits f at `||`.
func alternatives(f *mitl.Formula) (all []*mitl.Formula) {
	if f.Op != mitl.Or {
		return []*mitl.Formula{f}
	}
	for _, arg := range f.Args {
		all = append(all, alternatives(arg)...)
	}
	return all
}

func ownAnswer(net *model.Network, response *mitl.Formula) *source.Error {
	const cause = "%s includes the present, so the trigger is its own answer; "
	written := response.Format(net.FormatTime)
	if !response.Args[len(response.Args)-1].ReadsEvent(net) {
		return source.Errorf(response.Pos, cause+"name what must follow it, or start the interval after 0", written)
	}
	other := *response
	other.Interval.LowOpen = true
	return source.Errorf(response.Pos, cause+"for another occurrence, write %s", written, other.Format(net.FormatTime))
}

// prover shows from their form alone that one formula implies another.
type prover struct{ fuel int }

func (p *prover) implies(a, b *mitl.Formula) bool {
	p.fuel--
	given, givesAll := split(a)
	wanted, needsAll := split(b)
	isImplied := func(part *mitl.Formula) bool { return p.implies(a, part) }
	isEnough := func(part *mitl.Formula) bool { return p.implies(part, b) }
	switch {
	case p.fuel < 0:
		return false
	case isMetNow(b):
		return isImplied(b.Args[len(b.Args)-1])
	case wanted != nil && needsAll:
		return every(wanted, isImplied)
	case given != nil && !givesAll:
		return every(given, isEnough)
	case given != nil || wanted != nil:
		return slices.ContainsFunc(given, isEnough) || slices.ContainsFunc(wanted, isImplied)
	case a.Op == mitl.Not && b.Op == mitl.Not:
		return p.implies(b.Args[0], a.Args[0])
	}
	return a.Op <= mitl.ClockTest && a.Op == b.Op && reflect.DeepEqual(a.Expr, b.Expr) && reflect.DeepEqual(a.Clock, b.Clock)
}

// isMetNow reports whether f is a temporal formula that holds wherever its last operand does.
func isMetNow(f *mitl.Formula) bool {
	return f.Op.IsTemporal() && !f.IsUniversal(true) && f.Interval.HasZero() && f.Least <= 1
}

func every(parts []*mitl.Formula, test func(*mitl.Formula) bool) bool {
	return !slices.ContainsFunc(parts, func(part *mitl.Formula) bool { return !test(part) })
}
