package spec

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/lint"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// flattened is a query that lacks only its question.
type flattened struct {
	query.Query
	model *elab.Model
}

// flatten elaborates the network's tree under one setup, and adds its mistakes to m. Its error is
// one after which nothing more can be said, as the first in an imported model is.
func (n *Network) flatten(tree *ast.File, s setup, budget *elab.Budget, m *source.Mistakes) (*flattened, error) {
	if n.imported != nil && n.declares() {
		return nil, fmt.Errorf("%s is imported, so declarations cannot be added to it; convert it to YAML first", n)
	}
	options := elab.Options{Constants: n.overrides(s.constants), Slots: s.slots, Budget: budget, Mistakes: m}
	if s.semantics != nil {
		options.Semantics = *s.semantics
	}
	built, err := elab.Build(tree, options)
	if err != nil {
		return nil, err
	}
	net := built.Net
	net.Name = n.Name
	s.apply(net)
	at := n.site()
	if n.imported != nil {
		lint.Imported(net, at.pos(), m)
	} else if len(n.Automata)+len(n.Signals) == 0 && !at.flawed() {
		m.Addf(at.pos(), `the model is empty; declare "automata" or "signals"`)
	}
	if n.imported == nil && net.Semantics != model.Interleaved && net.HasPriorities() {
		m.Addf(at.pos(), "the model has priorities, %s", lint.NeedsInterleaved)
	}
	if net.Semantics != model.Interleaved && built.StartsLate() {
		m.Addf(at.pos(), "a clock has an initial value, %s", lint.NeedsInterleaved)
	}
	lint.Locations(net, m)

	flat := &flattened{Query: query.Query{Net: net, Bound: s.bound}, model: built}
	flat.DefaultSemantics = n.imported == nil && s.semantics == nil
	if s.period.Value != "" && !budget.Exhausted() {
		flat.Sampling, err = s.sampling(built)
		m.Add(err)
	}
	for i, text := range n.Assume {
		if m.Full() || budget.Exhausted() {
			break
		}
		assumption, err := built.Assumption(at.text(indexed("Assume", i), text))
		m.Add(err)
		flat.Assume = append(flat.Assume, assumption)
	}
	return flat, nil
}

func (n *Network) declares() bool {
	return len(n.Constants)+len(n.Types)+len(n.Variables)+len(n.Clocks)+len(n.ClockSettings)+len(n.Functions)+
		len(n.Networks)+len(n.Channels)+len(n.Priorities)+len(n.Signals)+len(n.Automata) > 0
}

func (s *setup) sampling(built *elab.Model) (*query.Sampling, error) {
	written, err := native.ParseExpr(s.period)
	if err != nil {
		return nil, err
	}
	period, err := built.Period(written)
	return &query.Sampling{Period: period, BiInfinite: s.timeline == BiInfinite, Pos: s.period.Pos}, err
}

// overrides parses the values that constants are set to, in the model's own language.
func (n *Network) overrides(values map[string]native.Text) map[string]*ast.Expr {
	parsed := map[string]*ast.Expr{}
	if n.imported != nil {
		for name, text := range values {
			parsed[name] = uppaal.ParseValue("the value set for "+name, text.Value)
		}
		return parsed
	}
	b := newTreeBuilder()
	for _, c := range n.Constants { // Any other name is reported already.
		name := ast.Normal(c.Name)
		if text, set := values[name]; set && parsed[name] == nil {
			parsed[name] = b.expr(b.parseExpr, text)
		}
	}
	return parsed
}
