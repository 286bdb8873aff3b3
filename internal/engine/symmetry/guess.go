package symmetry

import (
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// A flattened network no longer says which numbers are indices, so this file guesses. In Fischer's
// protocol P[1] does `id = 1` and P[2] does `id = 2`: each instance mentions its own index in the values
// of id. So the guess is that exchanging two instances must exchange those values too. Whatever id is
// copied to, compared with or used to select joins the same family.
//
// A wrong guess costs only time, since check.go verifies each one.

// A use is a place where an index may occur. The uses that must be permuted together form a family.
type use struct {
	kind useKind
	name string // of what declares it; the same in all instances of a template
}

type useKind int

const (
	instanceOf useKind = iota // a template
	elementOf                 // an array
	valueOf                   // a variable, or the elements of an array
)

// mention is a use with a constant in it.
type mention struct {
	use
	index int64
}

// facts is what a network's text says about its indices. It only guides the guesses.
type facts struct {
	net      *model.Network
	links    map[use][]use      // one's value ends up in the other
	mentions []map[mention]bool // by automaton
}

func survey(net *model.Network) *facts {
	f := &facts{net: net, links: map[use][]use{}}
	for a := range net.Automata {
		f.mentions = append(f.mentions, map[mention]bool{})
		alone := model.Network{Automata: net.Automata[a : a+1]}
		for e := range alone.Expressions {
			model.Walk(e, func(e model.Expr) { f.note(a, e) })
		}
		for c := range alone.Comparisons {
			f.noteDecl(a, net.Clocks[c.Clock])
		}
		for _, t := range net.Automata[a].Transitions {
			if t.Sync.Direction != model.Internal {
				f.noteAccess(a, net.Channels[t.Sync.First].Decl, t.Sync.Offset)
			}
		}
	}
	return f
}

// nameOf returns a name without the index of the instance that declares it.
func nameOf(net *model.Network, d model.Decl, name string) string {
	if d.Owner == model.Global || net.Automata[d.Owner].Template == "" {
		return name
	}
	return net.Automata[d.Owner].Template + strings.TrimPrefix(name, net.Automata[d.Owner].Name)
}

func elementUse(net *model.Network, d model.Decl) use {
	return use{elementOf, nameOf(net, d, d.Array)}
}

func valueUse(net *model.Network, id model.VarID) use {
	d := net.Variables[id].Decl
	if d.Array != "" {
		return use{valueOf, nameOf(net, d, d.Array)}
	}
	return use{valueOf, nameOf(net, d, d.Name)}
}

func (f *facts) note(a int, e model.Expr) {
	switch e := e.(type) {
	case model.Var:
		f.noteDecl(a, f.net.Variables[e].Decl)
	case model.Element:
		f.noteAccess(a, f.net.Variables[e.First].Decl, e.Offset)
	case model.SetClock:
		f.noteDecl(a, f.net.Clocks[e.Clock])
	case model.At:
		f.noteDecl(a, model.Decl{Owner: e.Automaton})
	case model.Assign:
		f.noteMeeting(a, e.Target, e.Value)
	case model.Operation:
		if e.Op == model.Equal || e.Op == model.Unequal {
			f.noteMeeting(a, e.X, e.Y)
			f.noteMeeting(a, e.Y, e.X)
		}
	}
}

func (f *facts) noteDecl(a int, d model.Decl) {
	if d.Array != "" {
		f.mentions[a][mention{elementUse(f.net, d), d.Index}] = true
	}
	if d.Owner != model.Global && f.net.Automata[d.Owner].Template != "" {
		f.mentions[a][mention{use{instanceOf, f.net.Automata[d.Owner].Template}, f.net.Automata[d.Owner].Index}] = true
	}
}

func (f *facts) noteAccess(a int, first model.Decl, offset model.Expr) {
	if offset == nil {
		f.noteDecl(a, first)
	} else if index, ok := offset.(model.Index); ok {
		f.noteFlow(a, elementUse(f.net, first), index.Value)
	}
}

func (f *facts) noteMeeting(a int, x, y model.Expr) {
	for _, source := range sources(x) {
		if _, constant := source.(model.Const); !constant {
			first, _ := model.Targets(source)
			f.noteFlow(a, valueUse(f.net, first), y)
		}
	}
}

func (f *facts) noteFlow(a int, to use, e model.Expr) {
	for _, source := range sources(e) {
		if value, constant := source.(model.Const); constant {
			f.mentions[a][mention{to, int64(value)}] = true
			continue
		}
		first, _ := model.Targets(source)
		from := valueUse(f.net, first)
		f.links[to] = append(f.links[to], from)
		f.links[from] = append(f.links[from], to)
	}
}

// sources lists the constants, variables and elements whose value e may yield unchanged.
func sources(e model.Expr) (all []model.Expr) {
	switch e := e.(type) {
	case model.Const, model.Var, model.Element:
		return []model.Expr{e}
	case model.Cond:
		return append(sources(e.Then), sources(e.Else)...)
	case model.Call:
		model.Walk(e.Body, func(e model.Expr) {
			if r, ok := e.(model.Return); ok {
				all = append(all, sources(r.Value)...)
			}
		})
	}
	return all
}

// guesses returns two families for each template. The first has the uses in which every instance
// mentions its own index. The second adds those in which one automaton mentions every index.
func (f *facts) guesses() (all [][]*family) {
	instances := map[string][]int{}
	for a, automaton := range f.net.Automata {
		if automaton.Template != "" {
			instances[automaton.Template] = append(instances[automaton.Template], a)
		}
	}
	for _, automata := range instances {
		f.linkOwnUses(automata)
	}
	for _, template := range slices.Sorted(maps.Keys(instances)) {
		var indices []int64
		for _, a := range instances[template] {
			indices = append(indices, f.net.Automata[a].Index)
		}
		own := use{instanceOf, template}
		modest := f.closure(own)
		generous := f.closure(append(f.exhaustiveUses(indices), own)...)
		guesses := []*family{newFamily(f.net, indices, modest)}
		if len(generous) > len(modest) {
			guesses = append(guesses, newFamily(f.net, indices, generous))
		}
		all = append(all, guesses)
	}
	return all
}

func (f *facts) linkOwnUses(instances []int) {
	first := &f.net.Automata[instances[0]]
	own := use{instanceOf, first.Template}
	for m := range f.mentions[instances[0]] {
		lacks := func(a int) bool { return !f.mentions[a][mention{m.use, f.net.Automata[a].Index}] }
		if len(instances) > 1 && !slices.ContainsFunc(instances, lacks) {
			f.links[own] = append(f.links[own], m.use)
			f.links[m.use] = append(f.links[m.use], own)
		}
	}
}

func (f *facts) exhaustiveUses(indices []int64) (uses []use) {
	for _, mentions := range f.mentions {
		for m := range mentions {
			if m.index == indices[0] && !slices.ContainsFunc(indices, func(index int64) bool { return !mentions[mention{m.use, index}] }) {
				uses = append(uses, m.use)
			}
		}
	}
	return uses
}

func (f *facts) closure(queue ...use) map[use]bool {
	uses := map[use]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if !uses[queue[0]] {
			uses[queue[0]] = true
			queue = append(queue, f.links[queue[0]]...)
		}
	}
	return uses
}
