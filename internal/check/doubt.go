package check

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Some passes are right by the semantics, and still not what their author believes. The searches for
// these get a share of work each, and warn only of what they have found.

// addDoubts adds the warnings to a pass, and to a violation whether `liveness` is safe advice.
func (c *checker) addDoubts(result *verdict.Result) error {
	q := c.query
	isFormula := q.Question.Kind == query.Satisfies && !q.Question.Formula.Uses(mitl.Deadlock, mitl.Timelock)
	if result.Kind == verdict.Violated && isFormula && result.Trace.Run.Loop != nil {
		var err error
		result.DeadEnd, err = c.hiddenDeadEnd([]model.Liveness{model.StrongTransition}, hintShare)
		return err
	}
	if result.Kind != verdict.Holds {
		return nil
	}
	result.Warnings = append(c.warnings, c.idleCounts()...)
	if isFormula && len(q.Net.Liveness) > 0 {
		end, err := c.hiddenDeadEnd(q.Net.Liveness, share)
		if err != nil {
			return err
		}
		result.Warnings = append(result.Warnings, deadEndWarning(q.Net, end.At)...)
	}
	if !q.DefaultSemantics {
		return nil
	}
	warnings, err := c.semanticsWarning()
	result.Warnings = append(result.Warnings, warnings...)
	return err
}

func deadEndWarning(net *model.Network, at *model.At) []*source.Error {
	if at == nil {
		return nil
	}
	return []*source.Error{source.Errorf(net.Automata[at.Automaton].Locations[at.Location].Pos,
		"the pass rests on `liveness`, which drops the runs that end in %s with no way out, and those violate the formula; "+
			"give it a way out, or drop `liveness` and make the automata move with invariants", net.LocationName(*at))}
}

// semanticsWarning checks again under interleaved semantics.
func (c *checker) semanticsWarning() ([]*source.Error, error) {
	net := *c.query.Net
	net.Semantics = model.Interleaved
	net.Edges = model.LeftClosed
	other := c.aside(&net, share)
	result, err := other.conclude(other.decide)
	if errors.As(err, new(*source.Error)) {
		return nil, nil // the formula cannot be checked under that semantics
	}
	if err != nil || result.Kind == verdict.Holds || result.Kind == verdict.Unknown {
		return nil, err
	}
	return []*source.Error{source.Errorf(c.query.Question.Pos,
		"the model leaves out `semantics`, so its moves are simultaneous, and under `semantics: interleaved` the verdict is %s; "+
			"state the one that you mean", result.Kind)}, nil
}

// aside returns a checker for the same question on another network, with some effort for each search.
func (c *checker) aside(net *model.Network, effort int) *checker {
	q := *c.query
	q.Net = net
	options := c.options
	options.Zone.Effort = effort
	other := newChecker(c.ctx, &q, options)
	other.method = other.zones(effort)
	return other
}
