package lint

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Question returns the warnings about a formula that holds whatever the network does.
func Question(net *model.Network, q query.Question) []*source.Error {
	if q.Kind != query.Satisfies || q.Formula == nil {
		return nil
	}
	warnings := idleImplication(net, q)
	if f := q.Formula; warnings == nil && f.IsState() && !f.IsConstant() {
		warnings = append(warnings, source.Errorf(q.Pos,
			"this formula has no temporal operator, so it speaks only of time 0; write G (...) for every time, or H (...) if time 0 is meant"))
	}
	return append(warnings, exclusions(net, q)...)
}

// idleImplication spots `a -> b` and `G a -> b` written for `G (a -> b)`, where a is false at the start.
func idleImplication(net *model.Network, q query.Question) []*source.Error {
	for _, conjunct := range q.Formula.Conjuncts() {
		if conjunct.Op != mitl.Implies {
			continue
		}
		premise := conjunct.Args[0]
		if premise.Op == mitl.Always && premise.Interval.HasZero() {
			premise = premise.Args[0]
		}
		if isFalseAtFirst(net, premise) {
			return []*source.Error{source.Errorf(q.Pos,
				"%s is false at time 0, so the implication says nothing; for every time, write G (%[1]s -> ...) with the parentheses", premise)}
		}
	}
	return nil
}

func isFalseAtFirst(net *model.Network, f *mitl.Formula) bool {
	e, fixed := f.Discrete()
	model.Mentions(e, func(id model.VarID) { fixed = fixed && net.Variables[id].Role != model.Signal })
	start := model.Machine{Net: net}
	for _, a := range net.Automata {
		start.Locations = append(start.Locations, a.Initial)
	}
	for _, v := range net.Variables {
		start.Values = append(start.Values, v.Initial)
	}
	value, err := start.Eval(e)
	return fixed && err == nil && value == 0
}
