// Package random makes seeded networks, formulas and runs, for the tests of every engine.
package random

import "math/rand/v2"

// Source makes choices. It returns a number from 0 up to, but not including, n.
// With rapid it is func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "choice") }.
type Source func(n int) int

// Seeded returns a source that always makes the same choices for one seed.
func Seeded(seed uint64) Source { return rand.New(rand.NewPCG(seed, 0)).IntN }

func (s Source) below(n int) int { return s(n) }

// chance is true once in n times.
func (s Source) chance(n int) bool { return s(n) == n-1 }

func oneOf[T any](s Source, choices ...T) T { return choices[s(len(choices))] }
