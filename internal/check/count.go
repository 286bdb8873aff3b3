package check

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// `G count[0,1s] e <= 0` says that e never happens. With a limit of 1 or more its author expects that it
// does, and if it cannot, the limit has not been put to the test.

// idleCounts warns of each such count in a pass. One under a quantifier must be idle for every index.
func (c *checker) idleCounts() (warnings []*source.Error) {
	if c.query.Question.Kind != query.Satisfies || c.options.AllowVacuous {
		return nil
	}
	var places []source.Pos
	occurrences := map[source.Pos][]mitl.Demand{}
	searches := 0
	for _, conjunct := range c.query.Question.Formula.Conjuncts() {
		conjunct.Walk(func(f *mitl.Formula) {
			if f.Op != mitl.Count || f.Least < 2 {
				return
			}
			if occurrences[f.Pos] == nil {
				places = append(places, f.Pos)
			}
			atSomeTime := []mitl.Hop{{}}
			occurrences[f.Pos] = append(occurrences[f.Pos], mitl.Demand{Role: mitl.Trigger, Formula: f.Args[0], Path: atSomeTime, Whole: conjunct})
			searches++
		})
	}
	m, never := c.method, "never happens in the recording"
	if m.kind != verdict.Recording {
		m, never = c.zones(max(share/max(searches, 1), leastShare)), "can never happen"
	}
	mayHappen := func(d mitl.Demand) bool {
		goal := c.meeting(d, d.Formula)
		goal.ExistenceOnly = true
		f, err := c.ask(m, goal)
		return err != nil || f.found || !f.complete
	}
	for _, pos := range places {
		if !slices.ContainsFunc(occurrences[pos], mayHappen) {
			warnings = append(warnings, source.Errorf(pos,
				"%s %s, so its count is always 0 and the limit is not put to the test; look at what should lead to it, or compare it with 0 if that is meant",
				occurrences[pos][0].Formula, never))
		}
	}
	return warnings
}
