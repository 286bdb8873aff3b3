package explain

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// lasting explains a G over a state by the first violation that is long enough, if the run was chosen
// for having one. It may have shorter ones before that.
func (n *narrator) lasting(q quest) string {
	if n.lasts.Sign() == 0 || q.Op != mitl.Always || q.sought != signal.False || !q.goal.IsState() {
		return ""
	}
	long := slices.DeleteFunc(n.known(q.goal, signal.False), func(s signal.Span) bool {
		return s.To.Time.Sub(later(s.From, q.window.From).Time).Cmp(n.lasts) < 0
	})
	start, found := q.window.first(long)
	if !found {
		return ""
	}
	clause := n.why(q.goal, start)
	end := long[slices.IndexFunc(long, func(s signal.Span) bool { return s.To.Compare(start) > 0 })].To
	n.mark(signal.Cut{Time: end.Time}, "still violated")
	return clause + ". That lasts for at least " + n.trace.Net.FormatTime(end.Time.Sub(start.Time)) + ", up to " + n.time(end)
}
