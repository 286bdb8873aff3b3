package check

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/check/bisect"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
)

// deadlineSearch answers F[0,?]. The candidate Low is missed and High is met, each by a finished check.
type deadlineSearch struct {
	*measurer
	*bisect.Search

	proofZones int              // what it took to show that High is met
	slowest    *engine.Evidence // if set, it misses Low and goes on to the response
}

func (m *measurer) deadline() (verdict.Result, error) {
	lastEmpty := int64(model.Bool(m.asked.Interval.LowOpen))
	d := &deadlineSearch{measurer: m, Search: bisect.Above(lastEmpty, perTick*m.shortest+1)}
	if err := d.narrow(); err != nil {
		return verdict.Result{}, err
	}
	if d.Low == lastEmpty {
		// No check has needed the deadline yet, so the rest of the formula may hold without it.
		without, err := m.probe(m.candidate(lastEmpty), m.probing())
		if err != nil {
			return verdict.Result{}, err
		}
		if without.Kind != verdict.Violated {
			return m.anyTime(m.candidate(d.High), verdict.AnyDeadline{Operand: m.asked.Args[0]}, "any")
		}
	}
	relations := [perTick]verdict.Relation{verdict.Below, verdict.AtMost, verdict.JustOver}
	result, err := m.answer(d.High, relations[d.High%perTick])
	if result.Limit != nil && d.Low > lastEmpty && !m.options.VerdictOnly {
		err = d.showSlowest(&result)
	}
	return result, err
}

func (d *deadlineSearch) narrow() error {
	for d.High == 0 {
		result, err := d.try(d.Next(), d.probing())
		if err == nil && d.High == 0 {
			err = d.mustHaveDeadline(d.Low/perTick, result)
		}
		if err != nil {
			return err
		}
	}
	err := d.guess()
	for err == nil && !d.Done() {
		_, err = d.try(d.Next(), d.probing())
	}
	return err
}

// try checks a candidate, and notes on which side it is.
func (d *deadlineSearch) try(n int64, options Options) (verdict.Result, error) {
	result, err := d.probe(d.candidate(n), options)
	if err != nil {
		return result, err
	}
	d.Note(n, result.Kind != verdict.Violated, result.Zones)
	if result.Kind == verdict.Violated {
		d.slowest = nil
	} else {
		d.proofZones = result.Zones
	}
	return result, nil
}

// zonesPerEffort is a good deal fewer than the zone engine stores in a unit of work.
const zonesPerEffort = 10

// guess spares the search most of the runs that just miss a deadline, which can take far longer to find
// than the proof of one that is met. It takes a check that outlasts such a proof for a miss, and then
// looks for a run only against the last of those. If it has guessed wrong, that has cost only time.
func (d *deadlineSearch) guess() error {
	if d.options.Zone.Effort > 0 {
		return nil
	}
	glance := d.probing()
	glance.Zone.Effort = hintShare + d.proofZones/zonesPerEffort
	guessed := bisect.Between(d.Low, d.High)
	for !guessed.Done() {
		n := guessed.Next()
		result, err := d.try(n, glance)
		if gaveUp, _ := result.Reason.(verdict.GaveUp); err != nil && !errors.Is(gaveUp.Err, errEffort) {
			return err
		}
		guessed.Note(n, n == d.High, 0)
	}
	if d.Done() {
		return nil
	}
	return d.findSlowest(guessed.Low)
}

// findSlowest looks for a run that misses a candidate and then responds. One that merely refutes the
// candidate can end at its deadline.
func (d *deadlineSearch) findSlowest(n int64) error {
	inTimeOrNever := d.query.Question.Formula.Fill(func(asked *mitl.Formula) *mitl.Formula {
		return mitl.New(mitl.Or, asked.Over(d.candidate(n)), mitl.Negate(asked.Over(d.forEver())))
	})
	result, err := d.about(inTimeOrNever, d.probing()).run()
	if result.Kind == verdict.Violated {
		d.Note(n, false, result.Zones)
		d.slowest = &result.Evidence
	}
	return err
}

// showSlowest adds a run that misses Low to a result, unless the budget runs out first.
func (d *deadlineSearch) showSlowest(result *verdict.Result) (err error) {
	missed := d.candidate(d.Low)
	if d.slowest == nil {
		err = d.findSlowest(d.Low)
	}
	if d.slowest == nil && err == nil {
		var jammed verdict.Result
		jammed, err = d.about(d.over(missed), d.probing()).run()
		if jammed.Kind == verdict.Violated {
			d.slowest = &jammed.Evidence
		}
	}
	if d.slowest != nil {
		d.show(result, *d.slowest, missed)
	}
	return err
}
