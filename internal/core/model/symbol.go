package model

import "github.com/gotatest/go-tatest/internal/core/exact"

// Symbol is what a name means. It lets a formula speak of a network from any file format.
type Symbol interface{ symbol() }

type (
	// Scope is a set of names: those of a network, an automaton or a struct.
	Scope map[string]Symbol

	// Value is a whole constant, a variable, a signal, a location or a label.
	Value struct {
		Expr    Expr
		Bool    bool
		Rounded bool // a constant whose division dropped a remainder
	}

	// Number is a constant written as a decimal, or as a duration, which is kept in seconds.
	Number struct {
		Value    exact.Number
		Duration bool
	}

	// ClockName is a clock.
	ClockName ClockID

	// ChannelName is an index into Network.Channels.
	ChannelName int

	// Array is an array, or the instances of a template. Several indices make nested arrays.
	Array struct {
		Low   int64
		Items []Symbol
	}

	// RangeName is a named range of whole numbers, to quantify over.
	RangeName Range

	// FunctionName is a function.
	FunctionName struct{}
)

func (Scope) symbol()        {}
func (Value) symbol()        {}
func (Number) symbol()       {}
func (ClockName) symbol()    {}
func (ChannelName) symbol()  {}
func (Array) symbol()        {}
func (RangeName) symbol()    {}
func (FunctionName) symbol() {}
