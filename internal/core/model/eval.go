package model

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// MaxRounds bounds the rounds that all loops together make in one evaluation.
const MaxRounds = 1_000_000

// Machine evaluates expressions over a discrete state.
type Machine struct {
	Net       *Network
	Locations []int
	Values    []int64 // written in place

	// Optional observers of what statements write.
	OnAssign    func(VarID)
	OnSetClock  func(ClockID, exact.Number)
	OnCopyClock func(to, from ClockID)

	fault     error
	function  string
	returning bool
	rounds    int
}

// Eval returns the value of e, or the fault that it meets. A nil e is 1.
func (m *Machine) Eval(e Expr) (int64, error) {
	if e == nil {
		return 1, nil
	}
	m.fault = nil
	m.returning = false
	m.rounds = 0
	value := m.eval(e)
	return value, m.fault
}

// Length returns the value of t, or the fault that it meets.
func (m *Machine) Length(t Time) (exact.Number, error) {
	if t.Times == nil {
		return t.Unit, nil
	}
	times, err := m.Eval(t.Times)
	return t.Unit.Mul(exact.Int(times)), err
}

func (m *Machine) fail(format string, args ...any) int64 {
	if m.fault == nil {
		m.fault = fmt.Errorf(format, args...)
	}
	return 0
}

func (m *Machine) stopped() bool { return m.fault != nil || m.returning }

func (m *Machine) eval(e Expr) int64 {
	switch e := e.(type) {
	case Const:
		return int64(e)
	case Var:
		return m.Values[e]
	case Element:
		return m.Values[m.address(e)]
	case Index:
		value := m.eval(e.Value)
		if value < e.Low || value > e.High {
			return m.fail("index %d is outside %s's range %d..%d", value, e.Array, e.Low, e.High)
		}
		return value - e.Low
	case At:
		return int64(Bool(m.Locations[e.Automaton] == e.Location))
	case Not:
		return int64(Bool(m.eval(e.X) == 0))
	case Operation:
		return m.operate(e)
	case Cond:
		if m.eval(e.If) != 0 {
			return m.eval(e.Then)
		}
		return m.eval(e.Else)
	}
	return m.execute(e)
}

func (m *Machine) address(target Expr) VarID {
	element, ok := target.(Element)
	if !ok {
		return VarID(target.(Var))
	}
	offset := m.eval(element.Offset)
	if m.fault != nil {
		return element.First
	}
	return element.First + VarID(offset)
}

func (m *Machine) operate(e Operation) int64 {
	x := m.eval(e.X)
	if e.Op == And && x == 0 || e.Op == Or && x != 0 {
		return int64(Bool(x != 0))
	}
	value, err := e.Op.Compute(x, m.eval(e.Y))
	if err != nil {
		return m.fail("%w", err)
	}
	return value
}

func (m *Machine) execute(e Expr) (value int64) {
	switch e := e.(type) {
	case Assign:
		return m.assign(m.address(e.Target), m.eval(e.Value))
	case SetClock:
		m.setClock(e)
	case Overflow:
		link := &m.Net.Links[e.Link]
		return m.fail("%w", FullLink{link, m.Net.Automata[link.From].Name, m.Net.Automata[link.To].Name})
	case Seq:
		for _, part := range e {
			value = m.eval(part)
			if m.stopped() {
				break
			}
		}
	case While:
		for !m.stopped() && m.eval(e.If) != 0 {
			m.rounds++
			if m.rounds > MaxRounds {
				return m.fail("function %s does not return within %d rounds of its loops", m.function, MaxRounds)
			}
			value = m.eval(e.Body)
		}
	case Call:
		caller := m.function
		m.function = e.Function
		value = m.eval(e.Body)
		if !m.returning {
			value = 0
		}
		m.function = caller
		m.returning = false
	case Return:
		value = m.eval(e.Value)
		m.returning = true
	}
	return value
}

func (m *Machine) assign(id VarID, value int64) int64 {
	if v := &m.Net.Variables[id]; value < v.Min || value > v.Max {
		return m.fail("%s would be %d, outside its range %d..%d", v.Name, value, v.Min, v.Max)
	}
	if m.fault == nil {
		m.Values[id] = value
		if m.OnAssign != nil {
			m.OnAssign(id)
		}
	}
	return value
}

func (m *Machine) setClock(e SetClock) {
	to := e.To.Unit
	if e.To.Times != nil {
		to = to.Mul(exact.Int(m.eval(e.To.Times)))
	}
	if to.Sign() < 0 {
		m.fail("clock %s would be %s, below 0", m.Net.Clocks[e.Clock].Name, to)
	}
	switch {
	case m.fault != nil:
	case e.Copy && m.OnCopyClock != nil:
		m.OnCopyClock(e.Clock, e.From)
	case !e.Copy && m.OnSetClock != nil:
		m.OnSetClock(e.Clock, to)
	}
}
