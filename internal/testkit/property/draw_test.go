package property

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/testkit/random"
)

func TestChoicesAreEvenlySpread(t *testing.T) {
	const each = 1000
	for _, n := range []int{1, 2, 3, 5, 15, 64} {
		counts := generator(func(s random.Source) []int {
			s(2) // rapid refuses a generator that tosses no coin, as one choice would
			counts := make([]int, n)
			for range n * each {
				counts[s(n)]++
			}
			return counts
		}).Example(1).value
		for choice, count := range counts {
			if count < each*4/5 || count > each*6/5 {
				t.Errorf("choice %d of %d came %d times, and should about %d", choice, n, count, each)
			}
		}
	}
}
