package spec

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/slice"
)

// Validate returns the mistakes of the network and of its properties, as [Load] reports them, or nil.
// [Errors] gives their places. A check validates what it needs by itself, so this is for finding
// the mistakes of a network that is declared in Go without checking it.
//
// Two kinds of property are left for their own check to refuse, so that they do not stand in the
// way of others: the queries of an imported model, and those that expand beyond the limit.
func (n *Network) Validate() error {
	if n == nil {
		return query.ErrNilNetwork
	}
	return public(n.located().validate(query.Settings{}, &source.Mistakes{}))
}

// validate is Validate under some settings, and together with the mistakes that m has already.
func (n *Network) validate(given query.Settings, m *source.Mistakes) error {
	tree, err := slice.Model(n.tree(), slice.Questions{Formulas: strings.Join(n.Assume, " ")})
	if err != nil {
		return err
	}
	own := n.setup(Property{}, site{}, given, m)
	budget := &elab.Budget{}
	flat, err := n.flatten(tree, own, budget, m)
	if err != nil {
		return err
	}
	if n.imported != nil || budget.Exhausted() {
		return m.Err()
	}
	variants := map[string]*flattened{own.fingerprint(): flat}
	budget = &elab.Budget{} // for all the properties together
	for i, p := range n.Properties {
		if m.Full() || budget.Spend(len(n.Constants), n.site().pos()) != nil {
			break
		}
		at := n.site().item("Properties", i, p.at)
		askable := p.check(at, m)
		s := n.setup(p, at, given, m)
		key := s.fingerprint()
		var found source.Mistakes
		var context string
		if variants[key] == nil {
			context = fmt.Sprintf(" (under the settings of the property %q)", p.Name)
			variants[key], err = n.flatten(tree, s, budget, &found)
			if err != nil {
				return err
			}
		}
		if askable {
			_, err := question(variants[key].model.Fork(budget), p, at)
			found.Add(err)
		}
		if !budget.Exhausted() {
			m.Merge(&found, context)
		}
	}
	return m.Err()
}

// PropertyNames lists the names of the network's properties. A network without any is an error,
// since checking them all would check nothing.
func (n *Network) PropertyNames() ([]string, error) {
	if len(n.Properties) == 0 {
		return nil, fmt.Errorf("%s has no properties, so there is nothing to check; add some under `properties`, or give a formula", n)
	}
	names := make([]string, len(n.Properties))
	for i, p := range n.Properties {
		names[i] = p.Name
	}
	return names, nil
}
