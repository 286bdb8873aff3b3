package recording

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// meet says whether the recording shows what a formula demands (see mitl.Demand).
func (m *monitor) meet(d mitl.Demand) (engine.Outcome, error) {
	j := m.judged[bodyOf(d.Whole)]
	if len(d.Instead) > 0 && !j.restsOnOpen(d.Instead) {
		return engine.Outcome{Evidence: &engine.Evidence{}}, nil
	}
	place := j.placeOf(d)
	// The conjunct is not violated, so a response can fail only behind a premise that is still open.
	if d.Role == mitl.Response && d.Everywhere && len(j.has(d.Formula, signal.False).Intersect(place)) > 0 {
		return engine.Outcome{Complete: true, Obstacle: &engine.Evidence{}}, nil
	}
	if len(j.shown(d.Formula, true, place)) == 0 {
		return engine.Outcome{Complete: true}, nil
	}
	return engine.Outcome{Evidence: &engine.Evidence{}}, nil
}

// placeOf follows a demand's path, and returns the positions at which it matters.
func (j judgement) placeOf(d mitl.Demand) signal.Set {
	place := j.start()
	for _, hop := range d.Path {
		if hop.Premise != nil {
			place = j.shown(hop.Premise, true, place)
		} else {
			place = j.move(place, hop)
		}
	}
	return place
}

// restsOnOpen reports whether the conjunct is undecided, none of some responses has been shown, and
// one of them is still awaited.
func (j judgement) restsOnOpen(responses []mitl.Demand) (awaited bool) {
	for _, d := range responses {
		place := j.placeOf(d)
		if len(j.shown(d.Formula, true, place)) > 0 {
			return false
		}
		awaited = awaited || len(j.has(d.Formula, signal.False).Intersect(place)) == 0
	}
	return awaited && j.Truth() == signal.Open
}

// shown returns the positions of a place at which f has a value, as far as a recording can show that.
// None can show that something lasts for ever, so it is enough that it is under way at the end.
func (j judgement) shown(f *mitl.Formula, value bool, place signal.Set) signal.Set {
	truth := signal.False
	if value {
		truth = signal.True
	}
	sure := j.has(f, truth).Intersect(place)
	if !f.Has(isEndless) {
		return sure
	}
	open := j.has(f, signal.Open).Intersect(place)
	return sure.Union(j.underWay(f, value, open))
}

func isEndless(f *mitl.Formula) bool {
	return f.Op.IsTemporal() && !f.Op.IsPast() && !f.Interval.Bounded
}

// underWay returns the positions of a place at which f lacks only what lasts for ever to have a value.
func (j judgement) underWay(f *mitl.Formula, value bool, place signal.Set) signal.Set {
	switch f.Op {
	case mitl.Not:
		return j.shown(f.Args[0], !value, place)
	case mitl.Iff:
		a, b := f.Args[0], f.Args[1]
		return j.shown(b, value, j.shown(a, true, place)).Union(j.shown(b, !value, j.shown(a, false, place)))
	case mitl.And, mitl.Or, mitl.Implies:
		return j.joined(f, value, place)
	}
	hop := mitl.Hop{Interval: f.Interval, Past: f.Op.IsPast()}
	seen := j.shown(f.Args[len(f.Args)-1], value, j.move(place, hop))
	hop.Past = !hop.Past
	return j.move(seen, hop).Intersect(place)
}

func (j judgement) joined(f *mitl.Formula, value bool, place signal.Set) (some signal.Set) {
	needsAll := value == (f.Op == mitl.And)
	for i, arg := range f.Args {
		isPremise := f.Op == mitl.Implies && i == 0
		shown := j.shown(arg, value != isPremise, place)
		some = some.Union(shown)
		if needsAll {
			place = shown
			some = shown
		}
	}
	return some
}
