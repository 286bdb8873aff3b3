// Package symmetry finds the instances of a template that are interchangeable.
//
// It guesses what else must be exchanged along with two instances: the elements of arrays that
// their indices select, and the values of variables that hold such an index. Then it rewrites the
// whole network by that exchange, and accepts the guess only if the result is the network again.
package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Group is two or more interchangeable members. Every permutation of them maps the initial state
// to itself and each run to a run. Permutations of different groups commute.
type Group struct {
	Members []Member
	Holders []model.VarID // the variables whose values are permuted

	// Those that two or more indices select, such as P[1].seen[2], or a message from one member to another.
	SharedVariables, SharedClocks []Shared

	family *family
	places map[int64]int // of each index among the members
}

// Shared is a variable or a clock that several indices select.
type Shared struct {
	ID      int
	Orbit   int   // the same for all that a permutation can exchange
	Members []int // that its indices name, in order
}

// Member is what belongs to one index. The lists of a group's members correspond item by item.
type Member struct {
	Index     int64
	Automata  []int         // several if the instances of some templates go in pairs
	Variables []model.VarID // without the shared ones
	Clocks    []model.ClockID
}

// Finder finds the groups of one network, for many sets of formulas. It works out each answer only once.
type Finder struct {
	// GivesUp, if set, is asked every millisecond or so. If it says yes, Find returns no groups.
	GivesUp func() bool

	net      *model.Network
	guesses  [][]*family
	automata []string            // their keys; nil until the first Find
	found    map[string][]*Group // by the keys of the formulas
}

// NewFinder returns a finder that has done no work yet.
func NewFinder(net *model.Network) *Finder { return &Finder{net: net, found: map[string][]*Group{}} }

// Find returns the groups whose permutations map the network, and each of some formulas, to itself.
// No permutation moves a signal, or renumbers the locations of an automaton.
func (f *Finder) Find(keep ...*mitl.Formula) []*Group {
	if !slices.ContainsFunc(f.net.Automata, func(a model.Automaton) bool { return a.Template != "" }) {
		return nil
	}
	c := f.newChecker(keep)
	key := call("keep", slices.Compact(slices.Sorted(slices.Values(c.formulas)))...)
	groups, known := f.found[key]
	if !known {
		groups = c.find()
	}
	if c.gaveUp {
		return nil
	}
	f.found[key] = groups
	return groups
}

func (f *Finder) newChecker(keep []*mitl.Formula) *checker {
	if f.automata == nil {
		f.guesses = survey(f.net).guesses()
		for a := range f.net.Automata {
			f.automata = append(f.automata, automatonKey(f.net, &f.net.Automata[a]))
		}
	}
	c := &checker{Finder: f, keep: keep}
	for _, formula := range keep {
		c.formulas = append(c.formulas, formulaKey(f.net, formula))
	}
	return c
}

func (c *checker) find() (groups []*Group) {
	for _, guesses := range c.guesses {
		var best []*Group
		for _, f := range guesses {
			if found := c.groups(f); size(found) > size(best) {
				best = found
			}
			if size(best) == len(f.indices) {
				break
			}
		}
		if !slices.ContainsFunc(groups, func(g *Group) bool { return len(best) > 0 && g.family.overlaps(best[0].family) }) {
			groups = append(groups, best...)
		}
	}
	return groups
}

func size(groups []*Group) (members int) {
	for _, g := range groups {
		members += len(g.Members)
	}
	return members
}

func (c *checker) groups(f *family) (groups []*Group) {
	if !c.receiversCommute(f) {
		return nil
	}
	for _, class := range c.classes(f) {
		if len(class) > 1 {
			g := f.group(class)
			g.describe()
			groups = append(groups, g)
		}
	}
	return groups
}

// classes sorts a family's indices. It is enough to exchange each with the first of its class,
// since those exchanges generate all the permutations of the class. So do one exchange and a
// rotation, which settles many at once if they are all alike.
func (c *checker) classes(f *family) (classes [][]int64) {
	rotates := func(indices ...int64) bool {
		p := f.group(indices).NewPermutation()
		return p.set(append(identity[int](len(indices))[1:], 0)) && c.preserves(p)
	}
	loners := 0 // in a row
	for rest := f.indices; len(rest) > 0 && !c.gaveUp; {
		index := rest[0]
		rest = rest[1:]
		i := slices.IndexFunc(classes, func(class []int64) bool {
			isPassedOver := loners > mostLoners && len(class) == 1 && class[0] != classes[len(classes)-1][0]
			return !isPassedOver && rotates(class[0], index)
		})
		if i < 0 {
			classes = append(classes, []int64{index})
			loners++
			continue
		}
		classes[i] = append(classes[i], index)
		loners = 0
		for n := len(rest); n > 1; n = min(n/2, len(rest)) {
			if more := slices.Concat(classes[i], rest[:n]); rotates(more...) {
				classes[i] = more
				rest = rest[n:]
			}
		}
	}
	return classes
}

// After so many indices in a row that are like no other, as in a ring, each is compared only with
// the one before it and with the classes that have several. All pairs would take quadratic time.
const mostLoners = 6

func (f *family) group(indices []int64) *Group {
	g := &Group{family: f, places: make(map[int64]int, len(indices))}
	for place, index := range indices {
		g.Members = append(g.Members, Member{Index: index})
		g.places[index] = place
	}
	return g
}

// describe lists what belongs to the first member, and finds the others' by exchange.
func (g *Group) describe() {
	f, first := g.family, &g.Members[0]
	for id, holds := range f.holds {
		if holds && f.net.Variables[id].Role != model.Scratch {
			g.Holders = append(g.Holders, model.VarID(id))
		}
	}
	g.SharedClocks = g.shared(f.clocks)
	g.SharedVariables = slices.DeleteFunc(g.shared(f.variables), func(s Shared) bool { return f.net.Variables[s.ID].Role == model.Scratch })
	first.Automata = selected[int](f.automata, first.Index)
	first.Clocks = selected[model.ClockID](f.clocks, first.Index)
	first.Variables = slices.DeleteFunc(selected[model.VarID](f.variables, first.Index), func(id model.VarID) bool {
		return f.net.Variables[id].Role == model.Scratch
	})
	for i := 1; i < len(g.Members); i++ {
		m := &g.Members[i]
		swap := f.group([]int64{first.Index, m.Index}).NewPermutation()
		swap.Set([]int{1, 0})
		m.Automata = images(swap.Automata, first.Automata)
		m.Variables = images(swap.Variables, first.Variables)
		m.Clocks = images(swap.Clocks, first.Clocks)
	}
}

func (g *Group) shared(items []item) (all []Shared) {
	for _, r := range g.routes(slices.DeleteFunc(slices.Clone(items), func(it item) bool { return len(it.places) == 1 })) {
		all = append(all, Shared{r.id, slices.Max(r.images), r.members})
	}
	return all
}

func selected[T ~int](items []item, index int64) (ids []T) {
	for _, it := range items {
		if len(it.places) == 1 && it.places[0] == index {
			ids = append(ids, T(it.id))
		}
	}
	return ids
}

func images[T ~int](image, ids []T) (all []T) {
	for _, id := range ids {
		all = append(all, image[id])
	}
	return all
}
