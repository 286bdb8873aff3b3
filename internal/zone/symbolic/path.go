package symbolic

import "github.com/gotatest/go-tatest/internal/dbm"

// Path is a sequence of edges from the start.
type Path struct {
	Edges []Edge
	zone  dbm.Zone
}

// NewPath returns a path with no edges.
func (s *System) NewPath() *Path { return &Path{zone: dbm.Origin(s.size)} }

// Extend adds the edge that a cursor holds.
func (p *Path) Extend(c *Cursor) {
	e := c.Edge()
	Apply(p.zone, e.Ops)
	p.Edges = append(p.Edges, e)
}

// Zone returns just the clock values that the path can end in.
func (p *Path) Zone() dbm.Zone { return p.zone }

// EndIn makes the path end in a part of its zone.
func (p *Path) EndIn(part dbm.Zone) {
	last := &p.Edges[len(p.Edges)-1]
	for c := range part.Constraints {
		last.Ops = append(last.Ops, Op{Check, c})
	}
}

// Normalise is to come.
func (c *Cursor) Normalise() {}
