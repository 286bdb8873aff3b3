package signal

import "github.com/gotatest/go-tatest/internal/core/mitl"

// count returns where at least so many events lie in an interval. That is so where, of some so many
// in a row, the first and the last do. The time after the end may hold any number.
func (e *Evaluation) count(f *mitl.Formula, event value) value {
	events := e.Positions(event.sure)
	var sure, unknown Set
	for i := 0; int64(i)+f.Least <= int64(len(events)); i++ {
		first, last := events[i], events[int64(i)+f.Least-1]
		sure = sure.Add(Span{later(reaching(last, f.Interval).From, Cut{}), reaching(first, f.Interval).To})
	}
	for _, span := range event.possible.Intersect(event.sure.Complement(e.Domain)) {
		reach := reaching(span, f.Interval)
		unknown = unknown.Add(Span{later(reach.From, Cut{}), reach.To})
	}
	return value{sure, sure.Union(unknown)}
}

// Positions lists one by one the positions of a set in which no time passes, such as an event's.
func (e *Evaluation) Positions(s Set) (positions []Span) {
	for _, span := range s {
		for at := span.From; at.Index != After && at.Compare(span.To) < 0; at = e.line.forward(at) {
			positions = append(positions, Span{at, e.line.forward(at)})
		}
	}
	return positions
}
