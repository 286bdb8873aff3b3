package model

import (
	"strconv"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// FormatTime writes a time in the style of the network's own bounds.
func (n *Network) FormatTime(t exact.Number) string {
	if !n.Durations || t.Sign() == 0 {
		return t.Decimal()
	}
	if nanoseconds, whole := t.Mul(exact.Int(int64(time.Second))).Int64(); whole {
		return time.Duration(nanoseconds).String()
	}
	return t.Decimal() + "s"
}

// Format writes a value of v as a user would.
func (v *Variable) Format(value int64) string {
	if v.Bool {
		return strconv.FormatBool(value != 0)
	}
	if 0 <= value && value < int64(len(v.Names)) {
		return v.Names[value]
	}
	return strconv.FormatInt(value, 10)
}

// LocationName returns the name by which a formula knows a location.
func (n *Network) LocationName(at At) string {
	a := &n.Automata[at.Automaton]
	return a.Name + "." + a.Locations[at.Location].Name
}
