package spec

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/lower"
)

// validate returns the mistakes of a network and of its properties, together with those in m.
//
// Two kinds of property are left for their own check to refuse, so that they do not stand in the
// way of others: the queries of an imported model, and those that expand beyond the limit.
func (n *Network) validate(given query.Settings, m *mistakes) error {
	own := n.setup(Property{}, site{}, given, m)
	flat, err := n.flatten(own, &lower.Budget{}, m)
	if err != nil {
		return err
	}
	if n.imported != nil || flat.budget.Exhausted() {
		return m.err()
	}
	variants, budget := map[string]*flattened{own.fingerprint(): flat}, &lower.Budget{}
	for i, p := range n.Properties {
		if m.full() || budget.Spend(int64(len(n.Constants)), n.site().pos()) != nil {
			break
		}
		at := n.site().item("Properties", i, p.at)
		askable, s := p.check(at, m), n.setup(p, at, given, m)
		found, key := &mistakes{}, s.fingerprint()
		if variants[key] == nil {
			if variants[key], err = n.flatten(s, budget, found); err != nil {
				return err
			}
			m.context = fmt.Sprintf(" (under the settings of the property %q)", p.Name)
		}
		if askable {
			_, err := question(variants[key].context.Fork(budget), p, at)
			found.add(err)
		}
		if !budget.Exhausted() {
			for _, mistake := range found.list {
				m.add(mistake)
			}
		}
		m.context = ""
	}
	return m.err()
}

const needsInterleaved = `which simultaneous steps cannot have; set "semantics" to interleaved`

// checkSemantics refuses what has no meaning under the semantics of net.
func checkSemantics(net *model.Network, m *mistakes) {
	if net.Semantics == model.Interleaved {
		return
	}
	for _, a := range net.Automata {
		for _, l := range a.Locations {
			switch {
			case l.Urgency == model.Urgent:
				m.addf(l.Pos, "the location %s is urgent, %s", l.Name, needsInterleaved)
			case l.Urgency == model.Committed:
				m.addf(l.Pos, "the location %s is committed, %s", l.Name, needsInterleaved)
			case stopsTime(net, l.Invariant):
				m.addf(l.Pos, "the invariant of %s lets no time pass, %s", l.Name, needsInterleaved)
			}
		}
	}
}

// stopsTime reports whether an invariant leaves some clock no more than one value.
func stopsTime(net *model.Network, invariant model.Invariant) bool {
	windows := windows{}
	for _, limit := range invariant.Limits {
		// A limit that applies only sometimes is judged alone.
		w := windows.narrowed(net, limit.Comparison)
		if limit.When != nil {
			w = window{}.narrowed(net, limit.Comparison)
		} else {
			windows[limit.Clock] = w
		}
		if w.bounded && w.high.Cmp(w.low) <= 0 {
			return true
		}
	}
	return false
}
