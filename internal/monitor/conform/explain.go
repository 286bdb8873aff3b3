package conform

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// maxLines is the most lines of one kind in an explanation.
const maxLines = 4

// explain says why no run gets beyond the furthest stretch. The remark names the
// event or the silence, and the details say what the model allowed.
func (s *search) explain() *engine.Evidence {
	f, r := s.furthest, s.recording
	latest := dbm.AtMost(f.from)
	for _, w := range f.waits {
		latest = max(latest, w.zone.At(s.now, 0))
	}
	next, events, end := s.end, len(r.Events), r.End
	if f.explained < len(s.changes) {
		c := s.changes[f.explained]
		next, events, end = c.time, c.event+1, r.Events[c.event].Time
	}
	var lines []string
	if latest == dbm.AtMost(next) && f.explained < len(s.changes) {
		lines, events = s.unexplained()
	} else {
		lines = s.silence(latest, end)
	}
	if s.fault != nil {
		lines = append(lines, fmt.Sprintf("Runs that fault do not count, and on one of them %v.", s.fault))
	}
	trace, note := r.UpTo(events, end)
	if note != "" {
		lines = append(lines, "("+note+")")
	}
	return &engine.Evidence{Trace: trace, Remark: lines[0], Details: lines[1:]}
}

// unexplained speaks of a change that cannot happen at its time, and counts the events up to it.
func (s *search) unexplained() (lines []string, events int) {
	changes := s.instant(s.furthest.explained, 1)
	why := ""
	now := changes[0].time
	if s.simultaneous() {
		changes = s.instant(s.furthest.explained, math.MaxInt)
		if _, excess := s.demandOf(s.view(s.initial), changes); excess >= 0 {
			changes = changes[excess : excess+1]
			why = "It changes twice at one instant, which needs `semantics: interleaved`."
		}
		if now == 0 {
			why = "The model does not start so, and a move at time 0 needs `semantics: interleaved`."
		}
	}
	lines = []string{fmt.Sprintf("at t=%s %s%s, and no run of the model does that", s.format(now), s.describe(changes), s.origin(changes[0]))}
	events = changes[len(changes)-1].event + 1
	if why != "" {
		return append(lines, why), events
	}
	var obstacles []string
	for _, c := range changes {
		obstacles = append(obstacles, s.obstacles(c)...)
	}
	if lacking := s.lacking(changes[0]); lacking != "" {
		lines = append(lines, lacking)
		if miss := s.missedGuard(changes[0]); miss != nil {
			lines = slices.Concat(lines, some(obstacles), miss)
		}
		return lines, events
	}
	return slices.Concat(lines, some(obstacles), s.miss(changes[0], obstacles), []string{s.allowed(s.since(now))}), events
}

// silence speaks of a recording in which nothing changes for longer than the model can wait.
func (s *search) silence(latest dbm.Bound, end time.Duration) []string {
	f := s.furthest
	by := "by"
	if latest.IsStrict() {
		by = "before"
	}
	since := int64(0)
	until := fmt.Sprintf("it ends at t=%s", end)
	if f.explained > 0 {
		since = s.changes[f.explained-1].time
	}
	excess := "The silence is " + s.by(s.end-latest.Value()) + " too long when the recording ends."
	if next := s.instant(f.explained, 1); len(next) > 0 {
		excess = "The silence is " + s.by(next[0].time-latest.Value()) + " too long."
		until = fmt.Sprintf("%s at t=%s%s", s.describe(next), end, s.origin(next[0]))
	}
	lines := []string{fmt.Sprintf("the model must move %s t=%s, but the recording is silent from t=%s until %s", by, s.format(latest.Value()), s.format(since), until)}
	if len(f.waits) == 0 {
		return []string{fmt.Sprintf("the model can neither let time pass nor stop in its state at t=%s", s.format(f.from))}
	}
	var deadlines []string
	for _, w := range f.waits {
		// The zone with the fewest deadlines has the fewest that a hidden move could have avoided.
		if w.zone.At(s.now, 0) == latest {
			if own := s.deadlines(w); len(deadlines) == 0 || len(own) < len(deadlines) {
				deadlines = own
			}
		}
	}
	// No instant is the last before a strict deadline, so that looks at the tick before it.
	last := s.since(latest.Value())
	if latest.IsStrict() {
		last = s.until(latest.Value() - 1).Negated()
	}
	return slices.Concat(lines, some(deadlines), []string{excess, s.allowed(last)})
}

// deadlines says what keeps w from waiting longer.
func (s *search) deadlines(w *waiting) (lines []string) {
	z, _ := within(w.zone, s.until(w.zone.At(s.now, 0).Value()-1).Negated())
	g := s.load(w.discrete, w.zone)
	blockers := g.Blockers()
	for a := range w.Locations {
		l, name := w.Location(a), s.net.Automata[a].Name
		isDue := func(b graph.Blocker) bool {
			return b.Automaton == a && !b.IsUrgent() && z.At(b.Deadline.I, 0).Value() == b.Deadline.Bound.Value()
		}
		if l.Urgency != model.Patient {
			lines = append(lines, fmt.Sprintf("No time can pass in %s.%s%s.", name, l.Name, at(l.Pos)))
		} else if i := slices.IndexFunc(blockers, isDue); i >= 0 && s.net.Clocks[blockers[i].Deadline.I-1].Hidden {
			link := s.linkOf(blockers[i].Deadline.I)
			lines = append(lines, fmt.Sprintf("A message for %s must arrive by then: one on %s takes at most %s%s.",
				name, link.Network, s.format(s.system.Ticks(link.Longest)), at(link.Pos)))
		} else if i >= 0 {
			lines = append(lines, fmt.Sprintf("%s can stay in %s only while %s%s.", name, l.Name, l.Invariant.Text, at(l.Pos)))
		}
	}
	if senders := g.UrgentSenders(); len(senders) > 0 {
		lines = append(lines, fmt.Sprintf("No time can pass while the urgent channel %s is ready.", s.net.Channels[senders[0].Channel].Name))
	}
	return lines
}

// obstacles says what the transitions that could make a change ask for.
func (s *search) obstacles(c change) (lines []string) {
	column := &s.columns[c.column]
	someWay := false
	for _, w := range s.furthest.waits {
		z, ok := within(w.zone, s.since(c.time))
		for a := 0; ok && a < len(s.net.Automata); a++ {
			automaton := &s.net.Automata[a]
			for _, t := range automaton.Transitions {
				if t.From != w.Locations[a] || t.Arrival != nil || !column.mayGet(c.value, a, t) {
					continue
				}
				someWay = true
				if needs := s.needs(a, &t); needs != "" {
					lines = append(lines, needs+s.readings(w.discrete, z, t.Guard)+".")
				}
			}
		}
	}
	if !someWay && column.expr == nil && len(s.furthest.waits) > 0 {
		locations := s.net.Automata[column.automaton].Locations
		from := locations[s.furthest.waits[0].Locations[column.automaton]]
		return []string{fmt.Sprintf("%s has no transition from %s to %s.", column.Name, from.Name, locations[c.value].Name)}
	}
	if !someWay && column.isEvent() && len(s.furthest.waits) > 0 {
		a := slices.IndexFunc(s.net.Automata, func(a model.Automaton) bool {
			return slices.ContainsFunc(a.Transitions, func(t model.Transition) bool { return s.eventOf(&t) == c.column })
		})
		if a >= 0 {
			return []string{fmt.Sprintf("%s has no transition of that name from %s.", s.net.Automata[a].Name, s.furthest.waits[0].Location(a).Name)}
		}
	}
	return lines
}

// needs says what a transition asks for, without a full stop. It is empty if that is nothing.
func (s *search) needs(automaton int, t *model.Transition) string {
	parts := slices.DeleteFunc([]string{t.Text.Guard, t.Text.Sync}, func(text string) bool { return text == "" })
	if event := s.eventOf(t); event >= 0 && event != s.changes[s.furthest.explained].column {
		parts = append(parts, "a "+s.columns[event].Name+" of its own")
	}
	if len(parts) == 0 {
		return ""
	}
	a := &s.net.Automata[automaton]
	return fmt.Sprintf("%s: %s -> %s needs %s%s", a.Name, a.Locations[t.From].Name, a.Locations[t.To].Name, strings.Join(parts, " and "), at(t.Pos))
}

// lacking says what would have had to come with an event that the model allows, but not on its own.
func (s *search) lacking(event change) string {
	if !s.columns[event.column].isEvent() {
		return ""
	}
	isIt := func(c change) bool { return c.column == event.column }
	var options []string
	for _, made := range s.options(s.since(event.time)) {
		if len(made) > 1 && slices.ContainsFunc(made, isIt) {
			options = append(options, s.describe(slices.DeleteFunc(made, isIt)))
		}
	}
	if len(options) == 0 {
		return ""
	}
	return "The model allows it only if with it " + strings.Join(some(options), "; or ") + "."
}

// linkOf returns the link that has a hidden clock of a zone.
func (n *network) linkOf(clock int) *model.Link {
	for link, slot := range n.net.Slots {
		if int(slot.Clock)+1 == clock {
			return link
		}
	}
	return nil
}

// mayGet reports whether a transition of an automaton looks as if it could give the column a value.
func (c *column) mayGet(value int64, automaton int, t model.Transition) (may bool) {
	if c.expr == nil {
		return automaton == c.automaton && int64(t.To) == value
	}
	id, isVariable := c.expr.(model.Var)
	if c.isEvent() {
		return t.Name != "" && t.Event == model.VarID(id)
	}
	model.Walk(t.Do, func(e model.Expr) {
		if assign, ok := e.(model.Assign); ok && isVariable {
			first, span := model.Targets(assign.Target)
			constant, known := assign.Value.(model.Const)
			may = may || int(first) <= int(id) && int(id) < int(first)+span && (!known || int64(constant) == value)
		}
	})
	return may
}

// readings gives the values of the clocks and variables in a guard.
func (s *search) readings(d *discrete, z dbm.Zone, guard model.Guard) string {
	var all []string
	for _, clause := range guard {
		model.Walk(clause.If, func(e model.Expr) {
			if id, ok := e.(model.Var); ok && s.net.Variables[id].Role == model.Stored && !s.net.Variables[id].Hidden {
				v := &s.net.Variables[id]
				all = append(all, v.Name+" is "+v.Format(d.Values[id]))
			}
		})
		for _, c := range clause.Clocks {
			low, high := s.format(-z.At(0, int(c.Clock)+1).Value()), s.format(z.At(int(c.Clock)+1, 0).Value())
			if low != high {
				low = "between " + low + " and " + high
			}
			all = append(all, s.net.Clocks[c.Clock].Name+" is "+low)
		}
	}
	if len(all) == 0 {
		return ""
	}
	return "; " + strings.Join(some(all), ", ")
}

// allowed says which recorded changes the model could make from some time on, in the furthest stretch.
func (s *search) allowed(since dbm.Constraint) string {
	var options []string
	for _, made := range s.options(since) {
		options = append(options, s.describe(made))
	}
	if len(options) == 0 {
		return "At that moment the model allows no move that the recording would show."
	}
	return "At that moment the model allows only: " + strings.Join(some(options), "; or ") + "."
}

// options lists what the recording would show of each move from some time on, in the furthest stretch.
func (s *search) options(since dbm.Constraint) (all [][]change) {
	for _, w := range s.furthest.waits {
		z, ok := within(w.zone, since)
		if !ok {
			continue
		}
		var steps []*node
		if s.simultaneous() {
			steps = s.combine(w.node, z, demand{wanted: w.view, loose: true})
		} else {
			steps = s.interleave(w.node, z, func([]change) bool { return true })
		}
		for _, next := range steps {
			if len(next.made) > 0 && s.columns[next.made[0].column].signal == noSignal {
				all = append(all, next.made)
			}
		}
	}
	return all
}

func (s *search) describe(changes []change) string {
	var parts []string
	for _, c := range changes {
		if column := &s.columns[c.column]; column.expr == nil {
			parts = append(parts, column.Name+" enters "+s.net.Automata[column.automaton].Locations[c.value].Name)
		} else if column.isEvent() {
			parts = append(parts, column.Name+" happens")
		} else {
			parts = append(parts, column.Name+" becomes "+valueText(column.Kind == recording.Boolean, c.value))
		}
	}
	return strings.Join(some(parts), " and ")
}

func valueText(isBool bool, value int64) string {
	if isBool {
		return fmt.Sprint(value != 0)
	}
	return fmt.Sprint(value)
}

// origin is the line of Go code that recorded a change.
func (s *search) origin(c change) string {
	return at(recording.Place(s.recording.Events[c.event].Caller))
}

// at writes a position briefly, in parentheses, to follow some words.
func at(pos source.Pos) string {
	if pos.File != "" && pos.Line > 0 {
		return fmt.Sprintf(" (%s:%d)", filepath.Base(pos.File), pos.Line)
	}
	if where := cmp.Or(pos.Path, pos.File); where != "" {
		return " (" + where + ")"
	}
	return ""
}

// some returns the first few different texts.
func some(texts []string) (few []string) {
	for _, text := range texts {
		if slices.Contains(few, text) {
			continue
		}
		if len(few) == maxLines {
			return append(few, "...")
		}
		few = append(few, text)
	}
	return few
}
