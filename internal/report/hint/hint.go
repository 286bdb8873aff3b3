// Package hint recognises the usual surprises behind a counterexample. Each hint is tested on the
// run before it is given.
package hint

import (
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// maxSteps is the longest run that gets the hints which replay it once for each step.
const maxSteps = 60

// For returns the hints that apply to a violation, a fault, a hang or an unknown verdict, each a short paragraph.
func For(p *query.Query, result verdict.Result, e explain.Explanation) (hints []string) {
	a := adviser{Trace: result.Trace, query: p, result: result, explanation: e}
	gaveUp, isUnknown := result.Reason.(verdict.GaveUp)
	switch {
	case isUnknown:
		return a.growth(gaveUp)
	case result.Trace == nil:
		return nil
	case result.Reason == verdict.Reason(verdict.Hang{}):
		return []string{a.hang()}
	case result.Kind != verdict.Violated && result.Kind != verdict.Fault:
		return nil
	}
	for _, hint := range []func() string{a.idling, a.race, a.edge, a.afterwards} {
		if text := hint(); text != "" {
			hints = append(hints, text)
		}
	}
	return hints
}

// adviser looks at one trace.
type adviser struct {
	*replay.Trace
	query       *query.Query
	result      verdict.Result
	explanation explain.Explanation
}

func (a adviser) time(step int) string { return "t=" + a.Net.FormatTime(a.Frames[step].Time) }
