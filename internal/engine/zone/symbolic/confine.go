package symbolic

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// compileConfinement makes the one machine that Spec.Confined stands for.
func (s *System) compileConfinement() {
	const free, confined = 0, 1
	m := machine{slot: s.addSlot(free, model.Range{Max: confined}, true), mark: s.marks.add(), states: make([]machineState, 2)}
	inside, trigger := s.addCondition(s.compileCondition(s.Confined, true)), mitl.Constant(true)
	if s.Trigger != nil {
		trigger = s.Trigger
		m.states[free].add(anyLetter, false, rule{to: free, waits: true})
	}
	m.states[free].owes = true
	m.states[free].add(tester.Instant, false, rule{to: confined, conditions: []int{inside, s.addCondition(s.compileCondition(trigger, true))}})
	m.states[confined].add(anyLetter, false, rule{to: confined, conditions: []int{inside}})
	s.machines = append(s.machines, m)
	s.inside, s.outside = s.conditions[inside], s.compileCondition(s.Confined, false)
}

// Ends calls found for a piece of the state in which a confined path can end, if there is one,
// and then stops the cursor. The path must stay confined while time passes, and either time can
// pass for ever or nothing can move.
func (c *Cursor) Ends(found func()) {
	if c.Owes() {
		return
	}
	defer c.restore(c.save())
	var exits [][]dbm.Constraint
	if _, bounded := c.Deadline(); bounded {
		c.widenIfWary()
		if exits = c.exits(); len(exits) == 1 && len(exits[0]) == 0 {
			return
		}
	}
	end := func() {
		if !c.done {
			found()
			c.done = true
		}
	}
	c.satisfy(c.inside, now, func() { c.avoid(append(c.escapeRoutes(), exits...), now, end) })
}

// escapeRoutes lists conjunctions that together say where a delay leads out of the confinement.
func (c *Cursor) escapeRoutes() (routes [][]dbm.Constraint) {
	if !c.isPatient() {
		return nil
	}
	h := c.assistant()
	h.editZone().Wait(false)
	if h.stay(asWritten) {
		h.satisfy(c.outside, now, func() {
			var bounds, differences []dbm.Constraint
			for _, op := range h.trail {
				switch {
				case op.Kind != Check:
				case op.IsUpper() || op.IsLower():
					bounds = append(bounds, op.Constraint)
				default:
					differences = append(differences, op.Constraint)
				}
			}
			routes = append(routes, append(past(bounds), differences...))
		})
	}
	c.fail(h.err)
	return routes
}
