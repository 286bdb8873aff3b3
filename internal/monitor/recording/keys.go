package recording

import (
	"context"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
)

// Each key is judged on a history of its own: its events, and the changes of the names that the
// formula reads without a key. So the cost of all keys together is that of the events, unless those
// shared names change often. Then it helps that most formulas ask nothing of a key except around its
// events: for G (request(id) && up -> F[0,1s] reply(id)), only the changes of up from the key's first
// event to a second after its last can matter.

// keyed is the engine for a formula with a quantifier over keys.
type keyed struct {
	*history
	*quantifier
	question  *mitl.Formula // for one key
	conjuncts []*mitl.Formula
	scaled    scaled

	keys    []int64 // those of the quantifier, in the order in which they came
	own     [][]int // for each key, its changes, unless they are shared
	shared  []int   // the changes of the names that are read without a key
	byTrack [][]int // the same, for each name that has a value

	// A key needs no shared change from longer before its first event, or after its last, than this.
	back, ahead sight
}

// sight is a distance in nanoseconds, or none.
type sight struct {
	length  exact.Number
	bounded bool
}

func (h *history) byKey(question *mitl.Formula, over *quantifier) *keyed {
	k := &keyed{
		history: h, quantifier: over, question: question, conjuncts: question.Conjuncts(), scaled: scaled{},
		own: make([][]int, len(h.Keys)+1), byTrack: make([][]int, len(h.Tracks)),
	}
	all := model.Seq(question.Expressions())
	read := h.readBy(all)
	mentioned := make([]bool, len(h.net.Variables))
	model.Mentions(all, func(id model.VarID) { mentioned[id] = true })
	listed := make([]bool, len(k.own))
	for i, e := range h.changes {
		if e.Track == over.track && e.Value != 0 && !listed[e.Value] {
			listed[e.Value] = true
			k.keys = append(k.keys, e.Value)
		}
		switch {
		case !read[e.Track]:
		case h.Tracks[e.Track].Kind != Instant:
			k.shared = append(k.shared, i)
			k.byTrack[e.Track] = append(k.byTrack[e.Track], i)
		case mentioned[h.slots[e.Track]]:
			k.shared = append(k.shared, i)
			k.own[e.Value] = append(k.own[e.Value], i)
		default:
			k.own[e.Value] = append(k.own[e.Value], i)
		}
	}
	k.back = k.sight(true)
	k.ahead = k.sight(false)
	return k
}

// sight returns how far the question looks from the events of a key.
func (k *keyed) sight(past bool) (s sight) {
	for _, conjunct := range k.conjuncts {
		length, bounded := sightOf(bodyOf(conjunct), past)
		if !bounded || !k.isAtRest(bodyOf(conjunct), true) {
			return sight{}
		}
		s.length = exact.Max(s.length, length.Mul(second))
	}
	s.bounded = true
	return s
}

// isAtRest reports whether f surely has some value wherever no event of the key happens.
func (k *keyed) isAtRest(f *mitl.Formula, value bool) bool {
	has := func(arg *mitl.Formula) bool { return k.isAtRest(arg, value) }
	switch f.Op {
	case mitl.Not:
		return k.isAtRest(f.Args[0], !value)
	case mitl.Implies:
		return value && (k.isAtRest(f.Args[0], false) || has(f.Args[1]))
	case mitl.And, mitl.Or:
		if value == (f.Op == mitl.Or) {
			return slices.ContainsFunc(f.Args, has)
		}
		return !slices.ContainsFunc(f.Args, func(arg *mitl.Formula) bool { return !has(arg) })
	}
	return !value && k.isOwn(f)
}

// isOwn reports whether f is an event with the key.
func (k *keyed) isOwn(f *mitl.Formula) bool {
	id, isVariable := f.Expr.(model.Var)
	if !isVariable {
		return false
	}
	track := k.instant(k.net.Variables[id].Name)
	return track >= 0 && k.slots[track] != int(id)
}

// of returns the history of one key.
func (k *keyed) of(key int64) *history {
	h := *k.history
	h.key = key
	chosen := k.own[key]
	if len(k.shared) > 0 {
		from, to := k.window(chosen)
		chosen = slices.Concat(chosen, k.shared[from:to])
		slices.Sort(chosen)
		chosen = slices.Compact(chosen)
		h.initial = k.valuesBefore(from)
	}
	h.changes = make([]Event, len(chosen))
	for i, change := range chosen {
		h.changes[i] = k.changes[change]
	}
	return &h
}

// window returns the part of the shared changes that can matter to a key with some changes.
func (k *keyed) window(own []int) (from, to int) {
	if len(own) == 0 {
		return 0, len(k.shared)
	}
	before := func(t exact.Number) int {
		return sort.Search(len(k.shared), func(i int) bool { return nanoseconds(k.changes[k.shared[i]].Time).Cmp(t) >= 0 })
	}
	to = len(k.shared)
	if k.back.bounded {
		from = before(nanoseconds(k.changes[own[0]].Time).Sub(k.back.length))
	}
	if k.ahead.bounded {
		to = before(nanoseconds(k.changes[own[len(own)-1]].Time + 1).Add(k.ahead.length))
	}
	return from, to
}

// valuesBefore returns the value of each name after so many of the shared changes.
func (k *keyed) valuesBefore(shared int) []int64 {
	values := slices.Clone(k.initial)
	if shared == 0 {
		return values
	}
	for track, changes := range k.byTrack {
		if count, _ := slices.BinarySearch(changes, k.shared[shared-1]+1); count > 0 {
			values[track] = k.changes[changes[count-1]].Value
		}
	}
	return values
}

// Find looks for a key that violates the question, or for one that meets a demand of it.
func (k *keyed) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	all := engine.Outcome{Complete: true}
	mayFault := len(k.net.Risky(k.question.Expressions())) > 0
	for _, key := range k.keys {
		m := k.of(key).monitor(k.question, k.scaled)
		outcome, err := m.refute(ctx, k.conjuncts)
		if err == nil && (goal.Demand != nil || mayFault) {
			outcome, err = m.Find(ctx, goal)
		}
		switch {
		case err != nil:
			return outcome, err
		case outcome.Found() && goal.Demand != nil:
			return outcome, nil
		case outcome.Found():
			k.nameKey(outcome.Evidence, key)
			return outcome, nil
		case outcome.Obstacle != nil:
			all.Obstacle = outcome.Obstacle
		}
		all.Open += outcome.Open
	}
	if k.missing != nil {
		return engine.Outcome{}, engine.Refusal{Cause: k.missing}
	}
	return all, nil
}

// skipped warns of the first key that would violate the question, and that the quantifier leaves out
// because only other events have it.
func (k *keyed) skipped(ctx context.Context) []*source.Error {
	withKey := map[int]bool{} // by variable
	model.Mentions(model.Seq(k.question.Expressions()), func(id model.VarID) { withKey[int(id)] = true })
	judged := make([]bool, len(k.own))
	for _, key := range k.keys {
		judged[key] = true
	}
	for _, e := range k.changes {
		if k.Tracks[e.Track].Kind != Instant || e.Value == 0 || judged[e.Value] || !withKey[k.slots[e.Track]+1] {
			continue
		}
		judged[e.Value] = true
		outcome, err := k.of(e.Value).monitor(k.question, k.scaled).refute(ctx, k.conjuncts)
		if err != nil {
			return nil // the check itself will meet it, if it matters
		}
		if outcome.Found() {
			return []*source.Error{source.Errorf(k.pos,
				"the key %q occurs in %s and never in %s, so it is left out, though it violates the formula; to check such keys, write %s in %[2]s",
				k.Keys[e.Value-1], k.Tracks[e.Track].Name, k.Tracks[k.track].Name, k.variable)}
		}
	}
	return nil
}

// nameKey makes some evidence speak of a key, in place of the quantifier's variable.
func (k *keyed) nameKey(evidence *engine.Evidence, key int64) {
	text := fmt.Sprintf("%q", k.Keys[key-1])
	var rename func(*mitl.Formula) *mitl.Formula
	rename = func(f *mitl.Formula) *mitl.Formula {
		g := f.Map(rename)
		g.Text = strings.ReplaceAll(g.Text, "("+k.variable+")", "("+text+")")
		return g
	}
	if evidence.Formula != nil {
		evidence.Formula = rename(evidence.Formula)
	}
	remark := fmt.Sprintf("that is for the key %s, and the events of other keys are left out", text)
	if evidence.Remark != "" {
		remark = evidence.Remark + "; " + remark
	}
	evidence.Remark = remark
	if k.missing != nil {
		evidence.Details = append(evidence.Details, k.missing.Error()+".")
	}
}
