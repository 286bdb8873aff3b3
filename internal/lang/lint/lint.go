// Package lint looks at a finished network or question for what is legal but probably not meant,
// and for what its semantics cannot have.
package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Network returns the warnings about net. One line of a template may be of no use in some
// instances, so it gets a warning only if it deserves one in all.
func Network(net *model.Network) []*source.Error {
	l := linter{net: net, cleared: map[subject]bool{}, suspects: map[subject]bool{}, users: channelUsers(net)}
	for index, a := range net.Automata {
		template := cmp.Or(a.Template, a.Name)
		entered := make([]bool, len(a.Locations))
		entered[a.Initial] = true
		for _, t := range a.Transitions {
			entered[t.To] = entered[t.To] || !t.IsLoop()
			if len(t.Guard) > 0 && !t.IsPassive() {
				l.transition(index, template, t)
			}
		}
		for i, location := range a.Locations {
			l.judge(subject{location.Pos, template, i, orphan}, !entered[i], func() string {
				return fmt.Sprintf("nothing leads to the location %s of %s; add a transition to it, or remove it", location.Name, template)
			})
		}
	}
	var warnings []*source.Error
	for _, c := range l.charges {
		if !l.cleared[c.subject] && len(warnings) < source.MaxMistakes {
			warnings = append(warnings, &source.Error{Pos: c.pos, Message: c.message})
		}
	}
	return warnings
}

type suspicion int

const (
	orphan suspicion = iota
	unmatched
	ruledOut
	unset
)

// subject is one suspicion about one line of a template.
type subject struct {
	pos       source.Pos
	template  string
	location  int
	suspicion suspicion
}

type charge struct {
	subject
	message string
}

type linter struct {
	net               *model.Network
	users             map[use]int
	charges           []charge
	suspects, cleared map[subject]bool
}

func (l *linter) judge(s subject, guilty bool, message func() string) {
	if !guilty {
		l.cleared[s] = true
	} else if !l.suspects[s] {
		l.suspects[s] = true
		l.charges = append(l.charges, charge{s, message()})
	}
}

func (l *linter) transition(automaton int, template string, t model.Transition) {
	from := l.net.Automata[automaton].Locations[t.From]
	l.judge(subject{t.Pos, template, t.From, ruledOut}, l.rulesOut(from.Invariant, t.Guard), func() string {
		return fmt.Sprintf("the guard %s never holds within the invariant of %s, %s; change one of them",
			t.Text.Guard, from.Name, from.Invariant.Text)
	})
	if t.Arrival != nil {
		l.reception(l.net.Automata[automaton].Locations, template, t)
	}
	if t.Sync.Direction == model.Internal {
		return
	}
	l.judge(subject{t.Pos, template, t.From, unmatched}, !l.hasPartner(automaton, t.Sync), func() string {
		channel, missing := l.net.Channels[t.Sync.First], "sends"
		if t.Sync.Direction == model.Send {
			missing = "receives"
		}
		if t.Sync.Span > 1 {
			channel.Name = cmp.Or(strings.TrimRight(channel.Array, "[]"), channel.Name)
		}
		return fmt.Sprintf("no other automaton %s on %s, so this transition is never taken; add one that does", missing, channel.Name)
	})
}

// reception looks for a forgotten `x = 0`. The invariant of the target then refuses a late message, which is dropped.
func (l *linter) reception(locations []model.Location, template string, t model.Transition) {
	from, to := locations[t.From], locations[t.To]
	if t.IsLoop() {
		return
	}
	for _, limit := range to.Invariant.Limits {
		clock := l.net.Clocks[limit.Clock]
		if clock.Hidden || !limit.IsDeadline() || limit.When != nil || limit.Bound.Times != nil || limit.Minus != model.NoClock {
			continue
		}
		isSet := false
		model.Writes(t.Do, func(model.VarID) {}, func(set model.SetClock) { isSet = isSet || set.Clock == limit.Clock })
		mayBeLate := slices.ContainsFunc(t.Guard, func(clause model.Clause) bool {
			w := window{}.narrowed(l.net, limit.Negated())
			for _, before := range from.Invariant.Limits {
				if before.When == nil && before.Clock == limit.Clock {
					w = w.narrowed(l.net, before.Comparison)
				}
			}
			for _, c := range clause.Clocks {
				if c.Clock == limit.Clock {
					w = w.narrowed(l.net, c)
				}
			}
			return !w.empty()
		})
		if !isSet && mayBeLate {
			l.judge(subject{t.Pos, template, t.From, unset}, true, func() string {
				return fmt.Sprintf("this transition does not set %s, so the invariant of %s, %s, may keep it from taking the message; "+
					"set the clock to 0, or put the bound in the guard if that is meant", l.net.DeclaredName(clock), to.Name, to.Invariant.Text)
			})
		}
	}
}

func (l *linter) rulesOut(invariant model.Invariant, guard model.Guard) bool {
	if len(invariant.Limits) == 0 || len(invariant.Limits) > maxLimitsCompared {
		return false
	}
	// Where the old state is not seen at the instant of a move, x < 2 lets a move happen at 2.
	weakly := l.net.Semantics == model.Simultaneous && l.net.Edges != model.RightClosed
	for _, clause := range guard {
		excluded := false
		for _, c := range clause.Clocks {
			var w window
			for _, limit := range invariant.Limits {
				if limit.When == nil && limit.Clock == c.Clock {
					w = w.narrowed(l.net, limit.Comparison)
				}
			}
			w.highOpen = w.highOpen && !weakly
			excluded = excluded || w.narrowed(l.net, c).empty() && !(window{}).narrowed(l.net, c).empty()
		}
		if !excluded {
			return false
		}
	}
	return true
}

// maxLimitsCompared keeps the work linear.
const maxLimitsCompared = 32

type use struct {
	channel   int
	direction model.Direction
}

const several = -1

// channelUsers returns the one automaton that makes each use of a channel, or several.
func channelUsers(net *model.Network) map[use]int {
	users, crowded := map[use]int{}, map[[2]use]bool{}
	for index, a := range net.Automata {
		for _, t := range a.Transitions {
			s := t.Sync
			span := [2]use{{s.First, s.Direction}, {s.First + s.Span, s.Direction}}
			if s.Direction == model.Internal || crowded[span] {
				continue
			}
			crowded[span] = true
			for channel := s.First; channel < s.First+s.Span; channel++ {
				u := use{channel, s.Direction}
				if user, used := users[u]; used && user != index {
					users[u] = several
				} else {
					users[u] = index
					crowded[span] = false
				}
			}
		}
	}
	return users
}

func (l *linter) hasPartner(automaton int, s model.Sync) bool {
	other := model.Send
	if s.Direction == model.Send {
		other = model.Receive
	}
	for channel := s.First; channel < s.First+s.Span; channel++ {
		user, used := l.users[use{channel, other}]
		if used && user != automaton || s.Direction == model.Send && l.net.Channels[channel].Kind == model.Broadcast {
			return true
		}
	}
	return false
}
