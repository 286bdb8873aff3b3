package tester

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// MaxClocks is the most clocks that the machines of one formula may have.
const MaxClocks = 256

// New returns the testers that accept the runs on which f, and some assumptions, hold at time 0.
func New(f *mitl.Formula, semantics model.Semantics, assume ...*mitl.Formula) (*Set, error) {
	return newSet(f, rewriter{interleaved: semantics == model.Interleaved}, assume)
}

// NewQueued is New with queues for the late windows. They have far fewer states, but more clocks,
// and take more steps to repeat. So they suit the zone engine, and do not suit a solver.
func NewQueued(f *mitl.Formula, semantics model.Semantics, assume ...*mitl.Formula) (*Set, error) {
	set, err := newSet(f, rewriter{interleaved: semantics == model.Interleaved, queues: true}, assume)
	if err != nil {
		return New(f, semantics, assume...)
	}
	return set, nil
}

func newSet(f *mitl.Formula, style rewriter, assume []*mitl.Formula) (*Set, error) {
	set, err := build(f, style)
	if err != nil {
		return nil, err
	}
	set.Assumed = ID(len(set.Nodes))
	set.Settles = set.Finite
	if len(assume) > 0 {
		assumed, err := build(mitl.New(mitl.And, assume...), style)
		if err != nil {
			return nil, err
		}
		set.append(assumed)
	}
	clocks := 0
	for _, n := range set.Nodes {
		if n.HasClock() {
			clocks++
		}
	}
	if clocks > MaxClocks {
		return nil, source.Errorf(f.Pos, "the formula needs %d clocks, and the limit is %d; check its parts one by one", clocks, MaxClocks)
	}
	return set, nil
}

// append makes s accept only the runs that another set accepts too. It takes over that set's nodes.
func (s *Set) append(other *Set) {
	other.renumber(func(id ID) ID { return id + ID(len(s.Nodes)) })
	s.Nodes = append(s.Nodes, other.Nodes...)
	s.Comparisons = append(s.Comparisons, other.Comparisons...)
	s.Finite = s.Finite && other.Finite
	s.Endless = s.Endless || other.Endless
}

// renumber changes how the nodes refer to each other.
func (s *Set) renumber(change func(ID) ID) {
	for _, n := range s.Nodes {
		for _, rule := range n.Rules {
			for i, need := range rule.Needs {
				rule.Needs[i] = change(need)
			}
		}
		if n.Gate != nil {
			n.Gate.Node = change(n.Gate.Node)
		}
	}
}

func build(f *mitl.Formula, style rewriter) (*Set, error) {
	b := builder{rewriter: style, emitted: map[signed]ID{}, opposite: map[ID]ID{}}
	b.cores = newCores()
	b.rewritten = map[*mitl.Formula]*core{}
	b.always = b.test(model.True)
	b.never = b.test(model.False)
	formula := b.once(merged(f), true)
	root := b.start(formula)
	if b.err != nil {
		return nil, b.err
	}
	set := b.collect(root)
	set.Comparisons = f.Comparisons()
	set.Finite = b.nodes[formula].finite || formula == b.never
	return set, nil
}

// builder numbers nodes children first.
type builder struct {
	rewriter
	nodes         []built
	emitted       map[signed]ID
	opposite      map[ID]ID
	always, never ID
}

type built struct {
	Node
	finite  bool // a claim can be settled by a prefix
	endless bool // a claim can stay open for ever
}

type signed struct {
	f        *core
	positive bool
}

func (b *builder) add(n built) ID {
	b.nodes = append(b.nodes, n)
	return ID(len(b.nodes) - 1)
}

func (b *builder) test(e model.Expr) ID {
	if value, known := e.(model.Const); known && len(b.nodes) >= 2 {
		if value != 0 {
			return b.always
		}
		return b.never
	}
	return b.add(built{Node: Node{Test: e}, finite: e != model.False})
}

// unless returns what a rule should need so that it is taken only if a better rule, which needs
// just id, cannot be. Only a Test is free to claim, so for other nodes the choice stays open.
func (b *builder) unless(id ID) ID {
	if b.nodes[id].Test == nil {
		return b.always
	}
	if _, known := b.opposite[id]; !known {
		b.opposite[id] = b.test(model.Negate(b.nodes[id].Test))
	}
	return b.opposite[id]
}

// emit returns the node for f or its negation, which may be claimed on any letters.
func (b *builder) emit(f *core, positive bool) ID {
	key := signed{f, positive}
	if _, known := b.emitted[key]; !known {
		b.emitted[key] = b.translate(f, positive)
	}
	return b.emitted[key]
}

func (b *builder) translate(f *core, positive bool) ID {
	switch f.op {
	case opTest:
		if positive {
			return b.test(f.test)
		}
		return b.test(model.Negate(f.test))
	case opComparison:
		c := f.comparison
		if !positive {
			c = c.Negated()
		}
		return b.add(built{Node: Node{Comparison: &c}, finite: true})
	case opNot:
		return b.emit(f.a, !positive)
	case opAnd:
		return b.connect(positive, b.emit(f.a, positive), b.emit(f.b, positive))
	case opMeanwhile:
		return pick(f.past, pick(positive, b.someEarlier, b.allEarlier), pick(positive, b.someLater, b.allLater))(b.emit(f.a, positive))
	case opFinally:
		return pick(f.past, b.atFirst, b.atLast)(b.emit(f.a, positive))
	case opWindow:
		return b.queued(f, positive)
	case opUntil:
		machine := pick(f.past, pick(positive, b.since, b.trigger), pick(positive, b.until, b.release))
		return machine(b.emit(f.a, positive), b.emit(f.b, positive))
	}
	machine := pick(f.past, pick(positive, b.lately, b.allAlong), pick(positive, b.within, b.throughout))
	return machine(deadline{f.bound, f.closed}, b.emit(f.a, positive))
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// once returns a node for f or its negation that may be claimed on one Instant only, or on several
// if it is done with each before the next. In return it needs a single clock for any interval.
func (b *builder) once(f *mitl.Formula, positive bool) ID {
	if _, discrete := f.Discrete(); discrete {
		return b.emit(b.rewrite(f), positive)
	}
	switch f.Op {
	case mitl.Not:
		return b.once(f.Args[0], !positive)
	case mitl.Implies:
		return b.connect(!positive, b.once(f.Args[0], !positive), b.once(f.Args[1], positive))
	case mitl.And, mitl.Or:
		parts := make([]ID, len(f.Args))
		for i, arg := range f.Args {
			parts[i] = b.once(arg, positive)
		}
		return b.connect((f.Op == mitl.And) == positive, parts...)
	case mitl.Count:
		return b.countOnce(f, positive)
	case mitl.Iff:
		if f.HasLateWindow() {
			both := mitl.New(mitl.And, f.Args...)
			return b.once(mitl.New(mitl.Or, both, mitl.New(mitl.Not, mitl.New(mitl.Or, f.Args...))), positive)
		}
	case mitl.Once, mitl.Historically, mitl.Since:
		if f.Interval.IsLateWindow() {
			return b.pastOnce(f, positive)
		}
	case mitl.Eventually, mitl.Always, mitl.Until, mitl.Release:
		if body := recurring(f, positive); body != nil {
			return b.releaseOnce(mitl.Interval{}, b.never, b.until(b.always, b.once(body, true)))
		}
		isUntil := !f.IsUniversal(positive) || b.isOneLetter(f)
		left := pick(isUntil, b.always, b.never)
		right := f.Args[len(f.Args)-1]
		if len(f.Args) == 2 {
			left = b.emit(b.rewrite(f.Args[0]), positive)
		}
		if len(f.Args) == 1 && !isUntil {
			left = b.emit(b.rewrite(settlers(right, positive)), true)
		}
		if isUntil {
			return b.untilOnce(f.Interval, left, b.once(right, positive))
		}
		return b.releaseOnce(f.Interval, left, b.emit(b.rewrite(right), positive))
	}
	return b.emit(b.rewrite(f), positive)
}

// collect keeps what root can claim, parents first.
func (b *builder) collect(root ID) *Set {
	set := &Set{}
	renumbered := map[ID]ID{root: 0}
	for id := root; id >= 0; id-- {
		if _, used := renumbered[id]; !used {
			continue
		}
		renumbered[id] = ID(len(set.Nodes))
		set.Nodes = append(set.Nodes, b.nodes[id].Node)
		set.Endless = set.Endless || b.nodes[id].endless
		for _, rule := range b.nodes[id].Rules {
			for _, need := range rule.Needs {
				renumbered[need] = 0
			}
		}
	}
	set.renumber(func(id ID) ID { return renumbered[id] })
	return set
}

// machine adds a machine, without the rules that can never be taken and the needs that always hold.
func (b *builder) machine(n built, rules ...[]Rule) ID {
	for _, rule := range slices.Concat(rules...) {
		if !slices.Contains(rule.Needs, b.never) {
			rule.Needs = slices.DeleteFunc(slices.Clone(rule.Needs), func(id ID) bool { return id == b.always })
			n.Rules = append(n.Rules, rule)
		}
	}
	return b.add(n)
}

// claimed, unclaimed and either say on which letters some rules apply.

func claimed(rules ...Rule) []Rule {
	rules = slices.Clone(rules)
	for i := range rules {
		rules[i].Claimed = true
	}
	return rules
}

func unclaimed(rules ...Rule) []Rule { return rules }

func either(rules ...Rule) []Rule { return slices.Concat(rules, claimed(rules...)) }

func needs(ids ...ID) []ID { return ids }
