package spec

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/lower"
)

// Compile validates the network and flattens it afresh for one question. It is the bridge to this
// module's own engines, and is no part of the promised API.
func (n *Network) Compile(r query.Request) (*query.Query, error) {
	if n == nil {
		return nil, query.ErrNilNetwork
	}
	m := &mistakes{}
	p, at := n.requested(r, m)
	if err := m.err(); err != nil {
		return nil, err
	}
	s := n.setup(p, at, r.Settings, m)
	flat, err := n.flatten(s, &lower.Budget{}, m)
	if err != nil {
		return nil, err
	}
	if n.isQuery(p) {
		if flat.Question, err = flat.query(p.query - 1); err != nil {
			return nil, errors.Join(m.err(), err)
		}
	} else if !flat.budget.Exhausted() {
		flat.Question, err = question(flat.context, p, at)
		m.add(err)
	}
	if err := m.err(); err != nil {
		return nil, err
	}
	flat.Warnings = slices.Concat(flat.Warnings, flat.context.Warnings(), lint(flat.Net), lintQuestion(flat.Net, flat.Question))
	sortByPlace(flat.Warnings)
	flat.Origin = n.origin(r.Settings)
	return &flat.Query, nil
}

func (n *Network) origin(settings query.Settings) query.Origin {
	origin := n.loaded
	origin.Constants = map[string]string{}
	maps.Copy(origin.Constants, n.loaded.Constants)
	maps.Copy(origin.Constants, settings.Constants)
	return origin
}

func (n *Network) site() site { return site{at: n.at} }

// requested returns the property that r names, or one that asks what r asks.
func (n *Network) requested(r query.Request, m *mistakes) (Property, site) {
	if r.Property == "" {
		at := &place{}
		at.record("Formula", site{}.text("formula", "").Origin)
		at.record("Reach", site{}.text("state to reach", "").Origin)
		p := Property{Formula: r.Formula, Reach: r.Reach}
		if strings.TrimSpace(p.Formula+p.Reach) == "" {
			m.addf(source.Pos{}, `the formula is empty; write one such as "G !P.failed"`)
		}
		return p, site{at: at}
	}
	var found []int
	names := make([]string, len(n.Properties))
	for i, p := range n.Properties {
		if names[i] = p.Name; p.Name == r.Property {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		m.addf(source.Pos{}, "%s has no property %q%s", n, r.Property, source.Suggest(r.Property, names))
		return Property{}, site{}
	}
	p := n.Properties[found[0]]
	at := n.site().item("Properties", found[0], p.at)
	if len(found) > 1 {
		m.addf(at.pos(), "two properties are named %q; rename one", p.Name)
	}
	p.check(at, m)
	return p, at
}

// check reports what is wrong with a property whatever the model is, and whether it can be asked.
func (p Property) check(at site, m *mistakes) (ok bool) {
	if p.Expect != "" {
		verdict, err := parseExpected(string(p.Expect))
		if m.addAt(at.field("Expect"), err) && verdict != p.Expect {
			m.addf(at.field("Expect"), "unknown verdict %q; did you mean %q?", p.Expect, verdict)
		}
	}
	switch {
	case p.Formula != "" && p.Reach != "":
		m.addf(at.pos(), "the property %q has both a formula and a state to reach; make it two properties", p.Name)
	case p.Formula != "" || p.Reach != "":
		return true
	case !at.flawed():
		m.addf(at.pos(), `the property %q asks nothing; give it a "formula" or a "reach"`, p.Name)
	}
	return false
}

func parseExpected(name string) (Verdict, error) {
	if strings.EqualFold(name, string(Unknown)) {
		return "", errors.New("unknown is no answer, so it cannot be expected; use holds, violated, vacuous or fault")
	}
	return query.Choose("verdict", name, Holds, Violated, Vacuous, Fault)
}

// isQuery reports whether p is still a query of the imported model, in that model's language.
func (n *Network) isQuery(p Property) bool {
	if n.imported == nil || p.query == 0 {
		return false
	}
	queries := n.imported.Queries()
	return p.query <= len(queries) && queries[p.query-1].Text == p.Formula
}

func question(c lower.Context, p Property, at site) (q query.Question, err error) {
	q = query.Question{Text: strings.TrimSpace(p.Formula + p.Reach), Pos: at.pos()}
	if p.Reach != "" {
		q.Kind = query.Reaches
		q.Formula, err = c.Goal(at.text("Reach", p.Reach))
	} else {
		q.Formula, err = c.Question(at.text("Formula", p.Formula))
	}
	return q, err
}
