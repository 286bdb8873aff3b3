package mitl

import "slices"

// A formula can hold because the part that says something is never put to the test. In
//
//	G (up -> G (ask -> F[0,3] reply))
//
// that is so if up never holds, or if ask never does from then on. So a pass counts only if some run
// meets each of these demands:
//
//	trigger   up            at some time
//	trigger   ask           at some time, given up, at some time from then on
//	response  F[0,3] reply  at some time, given up, at some time from then on, given ask
//
// The demands do not depend on spelling: `!a || F b` and `!(a && G !b)` under a G are `a -> F b`.

// Demand is a part of a formula that must be seen to hold, in a place where it matters.
type Demand struct {
	Role    Role
	Formula *Formula
	Path    []Hop    // from time 0 to that place
	Whole   *Formula // the conjunct that makes the demand
	// Everywhere says that the formula asks for it in all such places, and not just in one.
	Everywhere bool

	// Answer is set for the last trigger under a temporal operator, if the formula cannot hold
	// without answering it.
	Answer *Formula

	// Instead is set for a response that the formula could do without, as under `||`. It lists all
	// such responses of the conjunct, this one too. One of them is enough.
	Instead []Demand
}

// Role says what a demanded formula is to the whole.
type Role int

// The roles.
const (
	Trigger  Role = iota // the left side of an implication
	Response             // what the formula obliges a run to do
)

// Hop narrows a place to where a premise holds or, if that is nil, moves it by an interval.
type Hop struct {
	Premise  *Formula
	Interval Interval
	Past     bool
}

// Witness returns a formula that holds at time 0 if f does somewhere at the end of d's path.
func (d Demand) Witness(f *Formula) *Formula {
	for _, hop := range slices.Backward(d.Path) {
		switch {
		case hop.Premise != nil:
			f = New(And, hop.Premise, f)
		case hop.Past:
			f = Timed(Once, hop.Interval, f)
		default:
			f = Timed(Eventually, hop.Interval, f)
		}
	}
	return f
}

// Premise returns the last trigger on d's path, or nil.
func (d Demand) Premise() *Formula {
	for _, hop := range slices.Backward(d.Path) {
		if hop.Premise != nil {
			return hop.Premise
		}
	}
	return nil
}

// IsAtStart reports whether d is judged at time 0 alone.
func (d Demand) IsAtStart() bool {
	return !slices.ContainsFunc(d.Path, func(hop Hop) bool { return hop.Premise == nil })
}

// Demands lists what must be seen for f to hold for a reason, outermost first.
func (f *Formula) Demands() []Demand {
	var all []Demand
	for _, conjunct := range f.Conjuncts() {
		var optional []Demand
		context{whole: conjunct, obliged: true, all: &all, optional: &optional}.collect(conjunct, true)
		if len(optional) > 0 {
			first := optional[0]
			first.Instead = optional
			all = append(all, first)
		}
	}
	return all
}

// context is where a subformula stands.
type context struct {
	whole    *Formula
	path     []Hop
	obliged  bool // the whole cannot do without it: no `||` or the like lies above
	always   bool // the nearest temporal operator above is a G
	once     bool // an F or the like lies above
	all      *[]Demand
	optional *[]Demand // the responses to triggers that are not obliged
}

// signed is a formula, or with positive false its negation.
type signed struct {
	*Formula
	positive bool
}

func (s signed) formula() *Formula {
	if s.positive {
		return s.Formula
	}
	return Negate(s.Formula)
}

// collect adds the demands of f having a value.
func (c context) collect(f *Formula, value bool) {
	self := signed{f, value}
	switch {
	case f.IsConstant() && !f.Is(value):
	case f.Op == Not:
		c.collect(f.Args[0], !value)
	case f.Op == And && value, f.Op == Or && !value:
		for _, arg := range f.Args {
			c.collect(arg, value)
		}
	case f.IsConstant():
		c.oblige(self)
	case f.Op == Implies && !value:
		c.collect(f.Args[0], true)
		c.collect(f.Args[1], false)
	case f.Op == Implies:
		c.implication(f.Args[0], []signed{{f.Args[1], true}})
	case f.Op == And, f.Op == Or:
		c.disjunction(self)
	case f.Op.IsTemporal() && f.Op != Count:
		c.temporal(self)
	case f.Op == Iff:
		c.oblige(self)
		c.obliged = false
		c.collect(f.Args[0], true)
		c.collect(f.Args[1], true)
	default:
		c.oblige(self)
	}
}

func (c context) add(role Role, f *Formula) {
	*c.all = append(*c.all, Demand{Role: role, Formula: f, Path: c.path, Whole: c.whole, Everywhere: c.obliged && !c.once})
}

func (c context) oblige(s signed) {
	if c.obliged {
		c.add(Response, s.formula())
	}
}

func (c context) after(hop Hop) context {
	c.path = append(slices.Clip(c.path), hop)
	return c
}

// implication handles `trigger -> a || b || ...`.
func (c context) implication(trigger *Formula, choices []signed) {
	response := anyOf(choices)
	switch {
	case trigger.IsConstant():
		c.choice(choices)
		return
	case response.IsConstant():
		c.oblige(signed{trigger, false}) // it says that the trigger never comes
		return
	}
	own := len(*c.all)
	c.add(Trigger, trigger)
	triggered := c.after(Hop{Premise: trigger})
	triggered.choice(choices)
	isLast := !slices.ContainsFunc((*c.all)[own+1:], func(d Demand) bool { return d.Role == Trigger })
	if isLast && c.obliged && c.always {
		(*c.all)[own].Answer = response
	}
	if isLast && !c.obliged {
		*c.optional = append(*c.optional, Demand{Role: Response, Formula: response, Path: triggered.path, Whole: c.whole})
	}
}

// disjunction reads `state || temporal` under a G as `!state -> temporal`.
func (c context) disjunction(s signed) {
	var states, temporals []signed
	for _, part := range disjuncts(s) {
		if part.IsState() {
			states = append(states, part)
		} else {
			temporals = append(temporals, part)
		}
	}
	if !c.always || len(states) == 0 || len(temporals) == 0 {
		c.choice(slices.Concat(states, temporals))
		return
	}
	trigger := New(And)
	for _, state := range states {
		trigger.Args = append(trigger.Args, signed{state.Formula, !state.positive}.formula())
	}
	if len(states) == 1 {
		trigger = trigger.Args[0]
	}
	c.implication(trigger, temporals)
}

// disjuncts splits s at `||` and its duals, and leaves out what is constantly false.
func disjuncts(s signed) (parts []signed) {
	switch {
	case s.Is(!s.positive):
		return nil
	case s.Op == Not:
		return disjuncts(signed{s.Args[0], !s.positive})
	case s.Op == Or && s.positive, s.Op == And && !s.positive:
		for _, arg := range s.Args {
			parts = append(parts, disjuncts(signed{arg, s.positive})...)
		}
		return parts
	}
	return []signed{s}
}

// choice handles some formulas of which one must hold.
func (c context) choice(choices []signed) {
	if len(choices) > 1 {
		c.oblige(signed{anyOf(choices), true})
		c.obliged = false
	}
	for _, s := range choices {
		c.collect(s.Formula, s.positive)
	}
}

func anyOf(choices []signed) *Formula {
	if len(choices) == 1 {
		return choices[0].formula()
	}
	either := New(Or)
	for _, s := range choices {
		either.Args = append(either.Args, s.formula())
	}
	return either
}

func (c context) temporal(s signed) {
	universal := (s.Op == Always || s.Op == Historically || s.Op == Release) == s.positive
	isG := universal && len(s.Args) == 1 && !s.Op.IsPast()
	// Of a G that is outermost or has no end, no run can show more than its body.
	if !isG || s.Interval.Bounded && len(c.path) > 0 {
		c.oblige(s)
	}
	c.always = universal
	c.once = c.once || !universal
	if len(s.Args) == 2 {
		left := c.after(Hop{Interval: Interval{High: s.Interval.High, Bounded: s.Interval.Bounded}, Past: s.Op.IsPast()})
		if !universal && !s.Args[0].IsState() {
			// `(F a) U b` holds in the last moment before b, whether or not a ever comes.
			left.oblige(signed{s.Args[0], s.positive})
		}
		left.obliged = false
		left.always = !universal
		left.collect(s.Args[0], s.positive)
	}
	c.obliged = c.obliged && !s.Op.IsPast() && (isG || !universal)
	c.after(Hop{Interval: s.Interval, Past: s.Op.IsPast()}).collect(s.Args[len(s.Args)-1], s.positive)
}
