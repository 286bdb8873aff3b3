package drive

import (
	"math"
	"math/rand/v2"
	"time"
)

// wander drives a run at random, and ends it with a silence.
//
// A fair coin would seldom give one input many times in a row, or many inputs at one instant. So each
// run has tastes of its own: a weight for each input, and a share of inputs that come with no pause.
func wander(r *run, random *rand.Rand) error {
	weights := make([]int, len(r.inputs))
	for i := range weights {
		weights[i] = pick(random, 1, 16, 16, 64)
	}
	haste := pick(random, 0.1, 0.5, 0.8, 0.95)
	for range 10 + random.IntN(50) {
		if r.isTired() {
			break
		}
		if len(r.allowed()) == 0 || random.Float64() > haste {
			if err := dawdle(r, random); err != nil {
				return err
			}
		}
		if len(r.allowed()) > 0 {
			if err := r.act(weighted(random, r.allowed(), weights)); err != nil {
				return err
			}
		}
	}
	return r.wait(r.silence().Pause, r.stops+maxStops, func() {})
}

// dawdle waits for one side of a bound, or for a time that is shorter than all, or among them, or longer.
func dawdle(r *run, random *rand.Rand) error {
	switch kind, bounds := random.IntN(10), r.outlook.Bounds; {
	case kind < 4 && len(bounds) > 0:
		return r.approach(pick(random, bounds...), pick(random, sides...))
	case kind < 6:
		return r.pause(between(random, r.shortest/1000, r.shortest))
	case kind < 9:
		return r.pause(between(random, r.shortest/4, r.longest))
	}
	return r.pause(between(random, r.longest, 4*r.longest))
}

// between returns a round time, for which each order of magnitude is as likely as any other.
func between(random *rand.Rand, low, high time.Duration) time.Duration {
	ratio := float64(high) / float64(max(low, 1))
	return rounded(time.Duration(float64(max(low, 1))*math.Pow(ratio, random.Float64())), 2)
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func weighted(random *rand.Rand, inputs, weights []int) (chosen int) {
	total := 0
	for _, input := range inputs {
		total += weights[input]
		if random.IntN(total) < weights[input] {
			chosen = input
		}
	}
	return chosen
}

// rounded returns the nearest duration with so many digits.
func rounded(d time.Duration, digits int) time.Duration {
	unit := time.Duration(1)
	for float64(d/unit) >= math.Pow10(digits) {
		unit *= 10
	}
	return d.Round(unit)
}
