package spec

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/lower"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// flattened is a problem that lacks only its question.
type flattened struct {
	query.Query
	context lower.Context
	budget  *lower.Budget
	query   func(i int) (query.Question, error) // of an imported model
}

// flatten adds the mistakes of declarations to m. Its error is that of an importer.
func (n *Network) flatten(s setup, budget *lower.Budget, m *mistakes) (*flattened, error) {
	flat := &flattened{Query: query.Query{Bound: s.bound}, budget: budget}
	options := lower.Options{Loose: n.imported != nil, Points: s.period.Value != ""}
	if n.imported != nil {
		if err := flat.importFrom(n, s, m); err != nil {
			return nil, err
		}
		flat.context = lower.New(flat.Net, options, budget)
	} else {
		flat.Net = &model.Network{Name: n.Name, Names: model.Scope{}}
		flat.context = lower.New(flat.Net, options, budget)
		s.apply(flat.Net)
		flat.DefaultSemantics = s.semantics == nil
		b := &builder{mistakes: m, net: flat.Net, global: flat.context, budget: budget}
		b.network(n, s.constants)
		flat.Warnings = b.warnings
	}
	checkSemantics(flat.Net, m)
	if options.Points && !budget.Exhausted() {
		flat.Sampling = &query.Sampling{BiInfinite: s.timeline == BiInfinite, Pos: s.period.Pos}
		if period, err := syntax.ParseExpr(s.period); m.add(err) {
			flat.Sampling.Period, err = flat.context.Period(period)
			m.add(err)
		}
	}
	for i, text := range n.Assume {
		if m.full() || budget.Exhausted() {
			break
		}
		if f, err := flat.context.Assumption(n.site().text(indexed("Assume", i), text)); m.add(err) {
			flat.Assume = append(flat.Assume, f)
		}
	}
	return flat, nil
}

func (flat *flattened) importFrom(n *Network, s setup, m *mistakes) error {
	if len(n.Constants)+len(n.Variables)+len(n.Clocks)+len(n.Channels)+len(n.Signals)+len(n.Automata) > 0 {
		return fmt.Errorf("%s is imported, so declarations cannot be added to it; convert it to YAML first", n)
	}
	constants := map[string]string{}
	for name, value := range s.constants {
		constants[name] = value.Value
	}
	imported, err := n.imported.Flatten(constants)
	if err != nil {
		return err
	}
	flat.Net, flat.query = imported.Net, imported.Question
	flat.Net.Name = n.Name
	s.apply(flat.Net)
	if flat.Net.Semantics == model.Interleaved {
		return nil
	}
	if flat.Net.HasPriorities() {
		m.addf(n.site().pos(), "the model has priorities, %s", needsInterleaved)
	}
	for _, channel := range flat.Net.Channels {
		if channel.Urgent {
			m.addf(n.site().pos(), "the channel %s is urgent, %s", channel.Name, needsInterleaved)
		}
	}
	return nil
}
