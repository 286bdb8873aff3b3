package drive

import (
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/monitor/conform"
)

// The model cannot say in advance where a run will go, since the code makes some of its choices. So
// the plan is a map that the runs draw as they go. A node is the locations and values that a run was
// in, and the edges from it are what the test could do there. A run heads for the nearest edge that
// nobody has taken.
//
// For a breaker, the start has the edges fail and succeed. Three times fail leads to the node "open",
// which also has three edges that wait for its timeout: to just before it, to it, and to just after.
// Those end in nodes of their own, from which fail and succeed are new edges again.

// plan is that map.
type plan struct {
	nodes map[situation]*node
	made  map[choice]bool // from any node
}

// situation is what tells nodes apart.
type situation struct {
	state string
	aimed aim // or zero
}

// choice is an input, or a wait for one side of a bound, or with neither to let that moment go unused.
type choice struct {
	input int // or NoInput
	aim   aim
}

type node struct{ edges []*edge }

type edge struct {
	choice
	to     *node // where it last led, or nil if it has never been taken
	misses int   // how often a run has set out for it in vain; the clocks are no part of a node
}

const (
	maxPlanned = 150 // choices in one run
	maxMisses  = 3
)

var sides = []time.Duration{-1, 0, 1}

func newPlan() *plan { return &plan{nodes: map[situation]*node{}, made: map[choice]bool{}} }

// follow drives a run for as long as it can get to something new.
func (p *plan) follow(r *run) error {
	var path []*edge
	here, open := p.visit(r)
	for range maxPlanned {
		if len(path) > 0 && !slices.Contains(open, path[0]) {
			path[len(path)-1].misses++
			path = nil
		}
		if len(path) == 0 {
			path = p.route(here, open)
		}
		if len(path) == 0 || r.isTired() {
			break
		}
		taken := path[0]
		path = path[1:]
		if err := r.make(taken.choice); err != nil {
			return err
		}
		p.made[taken.choice] = true
		here, open = p.visit(r)
		taken.to = here
	}
	return nil
}

// visit returns the node in which a run is, and those of its edges that can be taken now.
func (p *plan) visit(r *run) (here *node, open []*edge) {
	key := situation{state: r.outlook.State}
	if r.aimed != nil {
		key.aimed = *r.aimed
	}
	if p.nodes[key] == nil {
		p.nodes[key] = &node{}
	}
	here = p.nodes[key]
	for _, c := range r.choices() {
		i := slices.IndexFunc(here.edges, func(e *edge) bool { return e.choice == c })
		if i < 0 {
			i = len(here.edges)
			here.edges = append(here.edges, &edge{choice: c})
		}
		open = append(open, here.edges[i])
	}
	return here, open
}

// route returns the way to an edge that has not been taken. In a large model there are too many, so
// those come first that are new to all nodes, or that are likely to lead to a new node.
func (p *plan) route(from *node, open []*edge) []*edge {
	path := nearest(from, open, func(e *edge) bool { return !p.made[e.choice] || e.aim.side > 0 || e.aim == aim{} })
	if path == nil {
		path = nearest(from, open, func(*edge) bool { return true })
	}
	return path
}

// nearest searches breadth first for a wanted edge that has not been taken.
func nearest(from *node, open []*edge, wanted func(*edge) bool) []*edge {
	type way struct {
		*edge
		before int // an index into the queue, or -1
	}
	var queue []way
	for _, e := range open {
		queue = append(queue, way{e, -1})
	}
	seen := map[*node]bool{from: true}
	for i := 0; i < len(queue); i++ {
		switch e := queue[i].edge; {
		case e.to == nil && e.misses < maxMisses && wanted(e):
			var path []*edge
			for at := i; at >= 0; at = queue[at].before {
				path = append(path, queue[at].edge)
			}
			slices.Reverse(path)
			return path
		case e.to != nil && !seen[e.to]:
			seen[e.to] = true
			for _, next := range e.to.edges {
				queue = append(queue, way{next, i})
			}
		}
	}
	return nil
}

// choices lists what the test can do now.
func (r *run) choices() (all []choice) {
	for _, input := range r.allowed() {
		all = append(all, choice{input: input})
	}
	if r.aimed != nil {
		return append(all, choice{input: conform.NoInput})
	}
	for _, due := range r.outlook.Bounds {
		for _, side := range sides {
			if due.At+side == r.now() || due.At+side > r.now() && !r.outlook.Urgent {
				all = append(all, choice{conform.NoInput, aim{due.Bound, side}})
			}
		}
	}
	return all
}

// make carries out one of the choices.
func (r *run) make(c choice) error {
	if c.input != conform.NoInput {
		return r.act(c.input)
	}
	r.aimed = nil
	i := slices.IndexFunc(r.outlook.Bounds, func(due conform.Due) bool { return due.Bound == c.aim.Bound && due.At+c.aim.side >= r.now() })
	if i < 0 {
		return nil
	}
	return r.approach(r.outlook.Bounds[i], c.aim.side)
}
