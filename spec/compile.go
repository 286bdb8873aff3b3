package spec

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/lint"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/internal/lang/slice"
)

// Compile validates the network and flattens it afresh for one question. It is the bridge to this
// module's own engines, and is no part of the promised API.
func (n *Network) Compile(r query.Request) (*query.Query, error) {
	if n == nil {
		return nil, query.ErrNilNetwork
	}
	q, err := n.located().compile(r)
	return q, public(err)
}

func (n *Network) compile(r query.Request) (*query.Query, error) {
	m := &source.Mistakes{}
	p, at := n.requested(r, m)
	if err := m.Err(); err != nil {
		return nil, err
	}
	s := n.setup(p, at, r.Settings, m)
	s.slots = r.Slots
	budget := &elab.Budget{}
	written := n.tree()
	tree, err := slice.Model(written, n.questions(p, r))
	if err != nil {
		return nil, err
	}
	flat, err := n.flatten(tree, s, budget, m)
	if err != nil {
		return nil, err
	}
	if n.queryOf(p) != nil {
		flat.Question, err = flat.model.Query(tree.Queries[p.query-1])
		if err != nil {
			return nil, errors.Join(m.Err(), err)
		}
	} else if !budget.Exhausted() {
		flat.Question, err = question(flat.model, p, at)
		m.Add(err)
	}
	if err := m.Err(); err != nil {
		return nil, err
	}
	flat.Warnings = slices.Concat(flat.model.Warnings(), lint.Network(flat.Net), lint.Question(flat.Net, flat.Question))
	if n.imported == nil {
		flat.Warnings = append(flat.Warnings, lint.StaleGuards(flat.Net)...)
	}
	source.Sort(flat.Warnings)
	flat.Warnings = slices.CompactFunc(flat.Warnings, func(a, b *source.Error) bool { return *a == *b })
	flat.Origin = n.origin(r.Settings)
	flat.Templates = written.Templates
	return &flat.Query, nil
}

// questions returns what an imported model must keep for a check of p.
func (n *Network) questions(p Property, r query.Request) slice.Questions {
	asked := slice.Questions{Formulas: strings.Join(n.Assume, " "), AllMeta: r.Recorded}
	if written := n.queryOf(p); written != nil {
		asked.Queries = append(asked.Queries, written)
	} else {
		asked.Formulas += " " + p.Formula + " " + p.Reach
	}
	return asked
}

func (n *Network) origin(settings query.Settings) query.Origin {
	origin := n.loaded
	origin.Constants = map[string]string{}
	maps.Copy(origin.Constants, n.loaded.Constants)
	maps.Copy(origin.Constants, settings.Constants)
	return origin
}

func (n *Network) site() site { return site{at: n.at, places: n.places} }

// requested returns the property that r names, or one that asks what r asks.
func (n *Network) requested(r query.Request, m *source.Mistakes) (Property, site) {
	if r.Property == "" {
		at := &provenance{}
		at.record("Formula", native.Named("formula", "").Origin)
		at.record("Reach", native.Named("state to reach", "").Origin)
		p := Property{Formula: r.Formula, Reach: r.Reach}
		if strings.TrimSpace(p.Formula+p.Reach) == "" {
			m.Addf(source.Pos{}, `the formula is empty; write one such as "G !P.failed"`)
		}
		return p, site{at: at}
	}
	var found []int
	names := make([]string, len(n.Properties))
	for i, p := range n.Properties {
		names[i] = p.Name
		if p.Name == r.Property {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		m.Addf(source.Pos{}, "%s has no property %q%s", n, r.Property, source.Suggest(r.Property, names))
		return Property{}, site{}
	}
	p := n.Properties[found[0]]
	at := n.site().item("Properties", found[0], p.at)
	if len(found) > 1 {
		m.Addf(at.pos(), "two properties are named %q; rename one", p.Name)
	}
	p.check(at, m)
	return p, at
}

// check reports what is wrong with a property whatever the model is, and whether it can be asked.
func (p Property) check(at site, m *source.Mistakes) (ok bool) {
	if p.Expect != "" {
		verdict, err := parseExpected(string(p.Expect))
		m.AddAt(at.field("Expect"), err)
		if err == nil && verdict != p.Expect {
			m.Addf(at.field("Expect"), "unknown verdict %q; did you mean %q?", p.Expect, verdict)
		}
	}
	switch {
	case p.Formula != "" && p.Reach != "":
		m.Addf(at.pos(), "the property %q has both a formula and a state to reach; make it two properties", p.Name)
	case p.Formula != "" || p.Reach != "":
		return true
	case !at.flawed():
		m.Addf(at.pos(), `the property %q asks nothing; give it a "formula" or a "reach"`, p.Name)
	}
	return false
}

func parseExpected(name string) (Verdict, error) {
	if strings.EqualFold(name, string(Unknown)) {
		return "", errors.New("unknown is no answer, so it cannot be expected; use holds, violated, vacuous or fault")
	}
	return query.Choose("verdict", name, Holds, Violated, Vacuous, Fault)
}

// queryOf returns the query of the imported model that p still is, or nil if p is a native formula.
func (n *Network) queryOf(p Property) *ast.Query {
	if n.imported == nil || p.query == 0 || p.query > len(n.imported.Queries) {
		return nil
	}
	if written := n.imported.Queries[p.query-1]; written.Text == p.Formula {
		return written
	}
	return nil
}

func question(built *elab.Model, p Property, at site) (q query.Question, err error) {
	q = query.Question{Text: strings.TrimSpace(p.Formula + p.Reach), Pos: at.pos()}
	if p.Reach != "" {
		q.Kind = query.Reaches
		q.Formula, err = built.Goal(at.text("Reach", p.Reach))
	} else {
		q.Formula, err = built.Question(at.text("Formula", p.Formula))
	}
	return q, err
}
