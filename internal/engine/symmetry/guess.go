package symmetry

import (
	"maps"
	"slices"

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
	kind      useKind
	name      string // of what declares it; the same in all instances of a template
	dimension int    // of an array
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
	links    flows             // one's value ends up in the other
	mentions []map[mention]int // how often each automaton makes each
}

func survey(net *model.Network) *facts {
	f := &facts{net: net, links: flows{}}
	for a := range net.Automata {
		f.mentions = append(f.mentions, map[mention]int{})
		f.noteExpressions(a, net.Automata[a])
		for _, t := range net.Automata[a].Transitions {
			if t.Sync.Direction != model.Internal {
				f.noteAccess(a, t.Sync.Offset, func(offset int) model.Decl { return net.Channels[t.Sync.First+offset].Decl })
			}
		}
	}
	f.notePairs()
	f.noteSenders()
	return f
}

func elementUse(net *model.Network, d model.Decl, dimension int) use {
	if template := d.Indices[dimension].Template; template != "" {
		return use{kind: instanceOf, name: template}
	}
	return use{elementOf, net.DeclaredName(d), dimension}
}

func valueUse(net *model.Network, id model.VarID) use {
	d := net.Variables[id].Decl
	return use{kind: valueOf, name: net.DeclaredName(d)}
}

func (f *facts) note(a int, e model.Expr) {
	switch e := e.(type) {
	case model.Var:
		f.noteDecl(a, f.net.Variables[e].Decl)
	case model.Element:
		f.noteAccess(a, e.Offset, func(offset int) model.Decl { return f.net.Variables[int(e.First)+offset].Decl })
	case model.SetClock:
		f.noteDecl(a, f.net.Clocks[e.Clock])
	case model.At:
		f.noteDecl(a, model.Decl{Owner: e.Automaton})
	case model.Assign:
		f.noteMeeting(a, e.Target, e.Value)
		f.noteCopy(e)
	case model.Operation:
		if e.Op == model.Equal || e.Op == model.Unequal {
			f.noteMeeting(a, e.X, e.Y)
			f.noteMeeting(a, e.Y, e.X)
		}
	}
}

func (f *facts) noteDecl(a int, d model.Decl) {
	if d.Hidden {
		return // see notePairs
	}
	for dimension, index := range d.Indices {
		f.mentions[a][mention{elementUse(f.net, d, dimension), index.Value}]++
	}
	if d.Owner != model.Global && f.net.Automata[d.Owner].Template != "" {
		owner := &f.net.Automata[d.Owner]
		f.mentions[a][mention{use{kind: instanceOf, name: owner.Template}, owner.Index}]++
	}
}

// notePairs counts a link as a mention of its receiver. Instances go in pairs if each sends to its own.
func (f *facts) notePairs() {
	type fan struct {
		sender    int
		receivers string
	}
	receivers := map[fan]map[int]bool{}
	for _, link := range f.net.Links {
		key := fan{link.From, f.net.Automata[link.To].Template}
		if receivers[key] == nil {
			receivers[key] = map[int]bool{}
		}
		receivers[key][link.To] = true
	}
	for key, all := range receivers {
		for receiver := range all {
			if len(all) == 1 {
				f.noteDecl(key.sender, model.Decl{Owner: receiver})
			}
		}
	}
}

// noteSenders counts what a receiver does with a message as its sender's doing too, since the sender's
// index is a constant there. That is how `got[Promise.from]` of a proposer joins the family of the acceptors.
func (f *facts) noteSenders() {
	for a, automaton := range f.net.Automata {
		for _, t := range automaton.Transitions {
			if t.Arrival == nil || t.IsPassive() {
				continue
			}
			sender := f.net.Links[t.Arrival.Link].From
			if f.net.Automata[sender].Template == automaton.Template {
				continue
			}
			arrival := facts{net: f.net, links: f.links, mentions: make([]map[mention]int, a+1)}
			arrival.mentions[a] = map[mention]int{}
			arrival.noteExpressions(a, model.Automaton{Transitions: []model.Transition{t}})
			for m, count := range arrival.mentions[a] {
				if m.kind != instanceOf {
					f.mentions[sender][m] += count
				}
			}
		}
	}
}

// noteExpressions notes those of some part of an automaton.
func (f *facts) noteExpressions(a int, part model.Automaton) {
	alone := model.Network{Automata: []model.Automaton{part}}
	for e := range alone.Expressions {
		model.Walk(e, func(e model.Expr) { f.note(a, e) })
	}
	for c := range alone.Comparisons {
		f.noteDecl(a, f.net.Clocks[c.Clock])
	}
}

// noteAccess notes which indices of an element are constants, and what flows into the others.
func (f *facts) noteAccess(a int, offset model.Expr, declAt func(offset int) model.Decl) {
	first := declAt(0)
	if offset == nil {
		f.noteDecl(a, first)
		return
	}
	terms, _ := subscripts(offset, 1)
	for dimension, fixed := range first.Indices {
		u := elementUse(f.net, first, dimension)
		i := slices.IndexFunc(terms, func(t subscript) bool {
			if t.High == t.Low {
				return false
			}
			next := declAt(t.stride)
			return next.Array == first.Array && next.Indices[dimension] != fixed
		})
		if i < 0 {
			f.mentions[a][mention{u, fixed.Value}]++
		} else {
			f.noteFlow(a, u, terms[i].Value)
		}
	}
}

// noteCopy links the indices of two arrays if one is copied to the other, as it is for a call.
func (f *facts) noteCopy(e model.Assign) {
	target, toVariable := e.Target.(model.Var)
	value, fromVariable := e.Value.(model.Var)
	if !toVariable || !fromVariable {
		return
	}
	to, from := f.net.Variables[target].Decl, f.net.Variables[value].Decl
	if !to.Hidden && !from.Hidden && slices.Equal(to.Indices, from.Indices) {
		for dimension := range to.Indices {
			f.links.add(elementUse(f.net, to, dimension), elementUse(f.net, from, dimension))
		}
	}
}

func (f *facts) noteMeeting(a int, x, y model.Expr) {
	for _, source := range sources(x) {
		if _, constant := source.(model.Const); constant {
			continue
		}
		// The numbers that a link keeps for itself are no indices.
		first, _ := model.Targets(source)
		if _, constant := y.(model.Const); !constant || !f.net.Variables[first].Hidden {
			f.noteFlow(a, valueUse(f.net, first), y)
		}
	}
}

func (f *facts) noteFlow(a int, to use, e model.Expr) {
	for _, source := range sources(e) {
		if value, constant := source.(model.Const); constant {
			f.mentions[a][mention{to, int64(value)}]++
			continue
		}
		first, _ := model.Targets(source)
		f.links.add(to, valueUse(f.net, first))
	}
}

// sources lists the constants, variables and elements whose value e may yield unchanged.
func sources(e model.Expr) (all []model.Expr) {
	switch e := e.(type) {
	case model.Const, model.Var, model.Element:
		return []model.Expr{e}
	case model.Cond:
		return append(sources(e.Then), sources(e.Else)...)
	case model.Seq:
		if len(e) > 0 {
			return sources(e[len(e)-1])
		}
	case model.Call:
		model.Walk(e.Body, func(e model.Expr) {
			if r, ok := e.(model.Return); ok {
				all = append(all, sources(r.Value)...)
			}
		})
	}
	return all
}

// guesses returns up to three families for each template, each larger than the one before:
//
//  1. the uses in which every instance treats its own index differently from another's;
//  2. also those in which every instance mentions its own index, as it may any small number;
//  3. also those in which one automaton mentions every index.
func (f *facts) guesses() (all [][]*family) {
	instances := map[string][]int{}
	for a, automaton := range f.net.Automata {
		if automaton.Template != "" {
			instances[automaton.Template] = append(instances[automaton.Template], a)
		}
	}
	strict, modest := maps.Clone(f.links), maps.Clone(f.links)
	for _, automata := range instances {
		f.linkOwnUses(strict, automata, func(own, others int) bool { return own != others })
		f.linkOwnUses(modest, automata, func(own, others int) bool { return own != others || own > 0 })
	}
	for _, template := range slices.Sorted(maps.Keys(instances)) {
		var indices []int64
		for _, a := range instances[template] {
			indices = append(indices, f.net.Automata[a].Index)
		}
		own := use{kind: instanceOf, name: template}
		sets := []map[use]bool{strict.closure(own), modest.closure(own), modest.closure(append(f.exhaustiveUses(indices), own)...)}
		var guesses []*family
		for _, uses := range slices.CompactFunc(sets, maps.Equal) {
			guesses = append(guesses, newFamily(f.net, template, indices, uses))
		}
		all = append(all, guesses)
	}
	return all
}

// linkOwnUses links a template with each use that passes a test for all its instances. The test gets
// how often an instance mentions its index there, and how often the next instance mentions that one.
func (f *facts) linkOwnUses(links flows, instances []int, test func(own, others int) bool) {
	if len(instances) < 2 {
		return
	}
	own := use{kind: instanceOf, name: f.net.Automata[instances[0]].Template}
	candidates := map[use]bool{}
	for m := range f.mentions[instances[0]] {
		candidates[m.use] = true
	}
	for u := range candidates {
		passes := true
		for i := 0; passes && i < len(instances); i++ {
			m := mention{u, f.net.Automata[instances[i]].Index}
			passes = test(f.mentions[instances[i]][m], f.mentions[instances[(i+1)%len(instances)]][m])
		}
		if passes {
			links.add(own, u)
		}
	}
}

func (f *facts) exhaustiveUses(indices []int64) (uses []use) {
	for _, mentions := range f.mentions {
		for m := range mentions {
			if m.index == indices[0] && !slices.ContainsFunc(indices, func(index int64) bool { return mentions[mention{m.use, index}] == 0 }) {
				uses = append(uses, m.use)
			}
		}
	}
	return uses
}

// flows has, for each use, those that must be permuted along with it.
type flows map[use][]use

func (l flows) add(a, b use) {
	if !slices.Contains(l[a], b) {
		l[a] = append(slices.Clip(l[a]), b)
		l[b] = append(slices.Clip(l[b]), a)
	}
}

func (l flows) closure(queue ...use) map[use]bool {
	uses := map[use]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if !uses[queue[0]] {
			uses[queue[0]] = true
			queue = append(queue, l[queue[0]]...)
		}
	}
	return uses
}
