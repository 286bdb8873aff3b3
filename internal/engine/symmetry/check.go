package symmetry

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// A permutation is a symmetry if renaming the network by it gives the network back. Each automaton is
// rewritten (rewrite.go), and compared with the one whose place it takes, by a text that does not depend
// on the order of transitions or operands (key.go). Nothing else vouches for a symmetry, so anything in
// doubt must make the comparison fail.

// checker decides whether a permutation maps a network and some formulas to themselves.
type checker struct {
	*Finder
	keep     []*mitl.Formula
	formulas []string // their keys

	work   int // in transitions, since GivesUp was last asked
	gaveUp bool
}

// workPerQuestion is how many transitions can be rewritten in a millisecond or so.
const workPerQuestion = 256

// spend counts some work, and reports whether to go on.
func (c *checker) spend(work int) bool {
	for c.work += work; c.work > workPerQuestion && c.GivesUp != nil && !c.gaveUp; c.work -= workPerQuestion {
		c.gaveUp = c.GivesUp()
	}
	return !c.gaveUp
}

func (c *checker) preserves(p *Permutation) bool {
	if !c.spend(len(p.Automata)/8) || !c.preservesDeclarations(p) {
		return false
	}
	// The automata that move are the likeliest to differ, and then the formulas.
	for _, r := range p.automata {
		if !c.preservesAutomaton(p, r.id) {
			return false
		}
	}
	if !c.preservesFormulas(p) {
		return false
	}
	for a, image := range p.Automata {
		if image == a && !c.preservesAutomaton(p, a) {
			return false
		}
	}
	return true
}

func (c *checker) preservesFormulas(p *Permutation) bool {
	for i, f := range c.keep {
		r := rewriter{Permutation: p}
		if image := r.formula(f); r.failed || formulaKey(c.net, image) != c.formulas[i] {
			return false
		}
	}
	return true
}

func (c *checker) preservesDeclarations(p *Permutation) bool {
	holds := p.group.family.holds
	for id, image := range p.Variables {
		v, w := &c.net.Variables[id], &c.net.Variables[image]
		if v.Role != w.Role || v.Min != w.Min || v.Max != w.Max || holds[id] != holds[image] ||
			v.Role == model.Signal && (int(image) != id || holds[id]) ||
			v.Role != model.Scratch && p.Value(model.VarID(id), v.Initial) != w.Initial {
			return false
		}
		if holds[id] && !p.keepsRange(v.Min, v.Max) {
			return false
		}
	}
	for id, image := range p.Channels {
		a, b := c.net.Channels[id], c.net.Channels[image]
		if a.Kind != b.Kind || a.Urgent != b.Urgent || a.Priority != b.Priority {
			return false
		}
	}
	return true
}

func (c *checker) preservesAutomaton(p *Permutation, a int) bool {
	r, old := rewriter{Permutation: p}, &c.net.Automata[a]
	if !c.spend(1 + len(old.Transitions)) {
		return false
	}
	image := model.Automaton{Priority: old.Priority, Initial: old.Initial}
	for i := range old.Locations {
		image.Locations = append(image.Locations, r.location(&old.Locations[i]))
	}
	for i := range old.Transitions {
		image.Transitions = append(image.Transitions, r.transition(&old.Transitions[i]))
	}
	return !r.failed && automatonKey(c.net, &image) == c.automata[p.Automata[a]]
}
