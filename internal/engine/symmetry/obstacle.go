package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Obstacle is what keeps the last two instances of a template from being exchanged. It is advice,
// and no verdict rests on it.
type Obstacle struct {
	Template string
	Kind     ObstacleKind
	Pos      source.Pos // of the transition or the location, for Code
}

// ObstacleKind says where the instances differ.
type ObstacleKind int

// The kinds of Obstacle.
const (
	Unused       ObstacleKind = iota // nowhere, but the search needed them apart
	Declarations                     // in a range or an initial value
	Code                             // in a transition or an invariant, of theirs or of another automaton
	ReceiveOrder                     // in the order in which they take a broadcast
	Question                         // in the formula or the assumptions
)

// Exchanged lists the templates that have instances in some groups.
func Exchanged(net *model.Network, groups []*Group) (templates []string) {
	for _, g := range groups {
		for _, a := range g.Members[0].Automata {
			if name := net.Automata[a].Template; !slices.Contains(templates, name) {
				templates = append(templates, name)
			}
		}
	}
	return templates
}

// Obstacles explains each template of several instances that is in none of the groups.
func (f *Finder) Obstacles(groups []*Group, keep []*mitl.Formula) (all []Obstacle) {
	exchanged := Exchanged(f.net, groups)
	c := f.newChecker(keep)
	for _, guesses := range f.guesses {
		template := guesses[0].template
		if len(guesses[0].indices) < 2 || slices.Contains(exchanged, template) {
			continue
		}
		// The guess that leaves the fewest differences is the likeliest to be what the author meant.
		var fewest []Obstacle
		for _, guess := range guesses {
			if found := c.obstacles(guess); fewest == nil || len(found) < len(fewest) {
				fewest = found
			}
		}
		fewest[0].Template = template
		all = append(all, fewest[0])
	}
	return all
}

// obstacles lists all that the exchange of a family's last two indices changes, and ends with Unused.
// The first is often special only in that a variable starts with its index.
func (c *checker) obstacles(f *family) (all []Obstacle) {
	p := f.group(f.indices[len(f.indices)-2:]).NewPermutation()
	if !p.set([]int{1, 0}) {
		return []Obstacle{{Kind: Declarations}, {}}
	}
	for a := range c.net.Automata {
		for _, pos := range c.differences(p, a) {
			all = append(all, Obstacle{Kind: Code, Pos: pos})
		}
	}
	if !c.preservesDeclarations(p) {
		all = append(all, Obstacle{Kind: Declarations})
	}
	if !c.receiversCommute(f) {
		all = append(all, Obstacle{Kind: ReceiveOrder})
	}
	if !c.preservesFormulas(p) {
		all = append(all, Obstacle{Kind: Question})
	}
	return append(all, Obstacle{})
}

// differences returns the places of an automaton whose images its counterpart does not have.
func (c *checker) differences(p *Permutation, a int) (places []source.Pos) {
	old, counterpart := &c.net.Automata[a], &c.net.Automata[p.Automata[a]]
	has := map[string]bool{}
	for i := range counterpart.Transitions {
		has[transitionKey(c.net, &counterpart.Transitions[i])] = true
	}
	for i, t := range old.Transitions {
		r := rewriter{Permutation: p}
		if image := r.transition(&old.Transitions[i]); !t.IsPassive() && (r.failed || !has[transitionKey(c.net, &image)]) {
			places = append(places, t.Pos)
		}
	}
	for i, l := range old.Locations[:min(len(old.Locations), len(counterpart.Locations))] {
		r := rewriter{Permutation: p}
		if image := r.location(&l); r.failed || locationKey(c.net, &image) != locationKey(c.net, &counterpart.Locations[i]) {
			places = append(places, l.Pos)
		}
	}
	return places
}
