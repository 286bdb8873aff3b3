// Package random makes seeded networks, formulas and runs, for the tests of every engine.
//
// Package property shrinks a case by lowering its choices one at a time. That works best if the
// first choice is the simplest, and if the number of choices does not depend on their values, so
// that the later ones keep their meaning.
package random

import "math/rand/v2"

// Source makes choices. It returns a number from 0 up to, but not including, n.
type Source func(n int) int

// Seeded returns a source that always makes the same choices for one seed.
func Seeded(seed uint64) Source { return rand.New(rand.NewPCG(seed, 0)).IntN }

func (s Source) below(n int) int { return s(n) }

// chance is true once in n times.
func (s Source) chance(n int) bool { return s(n) == n-1 }

// OneOf picks a choice. The simplest goes first.
func OneOf[T any](s Source, choices ...T) T { return choices[s(len(choices))] }

// Some makes so many items, and drops each once in odds times. Shrinking drops them.
func Some[T any](s Source, most, odds int, item func(index int) T) (kept []T) {
	for i := range most {
		made := item(i)
		if s(odds) > 0 {
			kept = append(kept, made)
		}
	}
	return kept
}
