package sampling

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// maxSamples bounds a time bound, in periods. Every sample that it spans is a variable.
const maxSamples = 2000

func validate(p *query.Query) error {
	if err := validateModel(p.Net, p.Sampling); err != nil {
		return err
	}
	if kind := p.Question.Kind; kind != query.Satisfies && kind != query.Reaches {
		return source.Errorf(p.Question.Pos, "sampling cannot answer the query %s; write it as a formula, or remove \"sampling\"", p.Question.Text)
	}
	var parts []*mitl.Formula
	var step exact.Number
	for _, f := range append(slices.Clone(p.Assume), p.Question.Formula) {
		f.Walk(func(part *mitl.Formula) {
			parts = append(parts, part)
			for _, bound := range bounds(part.Interval) {
				step = exact.GCD(step, bound)
			}
		})
	}
	for _, part := range parts {
		if err := validatePart(p, part, step); err != nil {
			return err
		}
	}
	return nil
}

func validateModel(net *model.Network, s *query.Sampling) error {
	refuse := func(kind, name string) error {
		return source.Errorf(s.Pos, "sampling checks a model of signals and assumptions only, but this one has the %s %s; "+
			"describe it with \"signals\" and \"assume\", or remove \"sampling\"", kind, name)
	}
	stored := slices.IndexFunc(net.Variables, func(v model.Variable) bool { return v.Role == model.Stored })
	switch {
	case s.Period.Sign() <= 0:
		return source.Errorf(s.Pos, "the sampling period is %s; it must be above 0", net.FormatTime(s.Period))
	case len(net.Automata) > 0:
		return refuse("automaton", net.Automata[0].Name)
	case len(net.Clocks) > 0:
		return refuse("clock", net.Clocks[0].Name)
	case stored >= 0:
		return refuse("variable", net.Variables[stored].Name)
	case net.Semantics != model.Simultaneous:
		return source.Errorf(s.Pos, "sampling cannot see the states that last no time under %s semantics; use simultaneous", net.Semantics)
	case len(net.Liveness) > 0:
		return source.Errorf(s.Pos, "%s liveness speaks of automata, which a sampled model lacks; remove it, or assume a formula such as G F p", net.Liveness[0])
	}
	return nil
}

// validatePart checks one operator or leaf. The step is the longest period that divides all bounds.
func validatePart(p *query.Query, part *mitl.Formula, step exact.Number) error {
	pos := cmp.Or(part.Pos, p.Sampling.Pos)
	period := p.Sampling.Period
	format := p.Net.FormatTime
	switch part.Op {
	case mitl.Deadlock, mitl.Timelock, mitl.ClockTest:
		return source.Errorf(pos, "%s speaks of automata, which a sampled model lacks; remove \"sampling\" to check it", part)
	case mitl.State:
		if _, err := newLogic(p.Net, false).condition(part.Expr); err != nil {
			return source.Errorf(pos, "sampling cannot read %s: %v; write it with &&, || and !", part, err)
		}
	}
	for _, bound := range bounds(part.Interval) {
		switch samples := bound.Quo(period); {
		case !samples.IsInt():
			return source.Errorf(pos, "the sampling period %s does not divide the bound %s; use a period that divides every bound, such as %s, %s or %s",
				format(period), format(bound), format(step), format(step.Quo(exact.Int(2))), format(step.Quo(exact.Int(3))))
		case samples.Cmp(exact.Int(maxSamples)) > 0:
			return source.Errorf(pos, "the bound %s is %s periods of %s, and sampling handles at most %d; use rounder bounds or a longer period (the longest that divides every bound is %s)",
				format(bound), samples, format(period), maxSamples, format(step))
		}
	}
	return nil
}

func bounds(i mitl.Interval) []exact.Number {
	if i.Bounded {
		return []exact.Number{i.Low, i.High}
	}
	return []exact.Number{i.Low}
}
