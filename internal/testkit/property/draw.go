package property

import (
	"math/bits"

	"pgregory.net/rapid"

	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// drawn keeps rapid from printing every field of a case.
type drawn[Case any] struct{ value Case }

func (drawn[Case]) GoString() string { return "see below" }

func generator[Case any](generate func(random.Source) Case) *rapid.Generator[drawn[Case]] {
	return rapid.Custom(func(t *rapid.T) drawn[Case] { return drawn[Case]{generate(source(t))} })
}

var coin = rapid.Bool()

// spareBits keep the odds of two choices within an eighth of each other.
const spareBits = 3

// source builds each choice from coins, since rapid's numbers favour the ends of their range and
// would make most models trivial. Rapid shrinks a coin to false, which never raises the choice.
func source(t *rapid.T) random.Source {
	return func(n int) int {
		width := bits.Len(uint(n - 1))
		if n != 1<<width {
			width += spareBits
		}
		fraction := 0
		for range width {
			fraction *= 2
			if coin.Draw(t, "bit") {
				fraction++
			}
		}
		return fraction * n >> width
	}
}
