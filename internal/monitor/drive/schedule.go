package drive

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Schedule is all that a test does in one run.
type Schedule struct {
	Steps []Step
	// Watched has the names that the code records in other runs only, so that their silence counts.
	Watched []string
}

// Step is a pause, or else an input: an event or the change of a signal.
type Step struct {
	Pause time.Duration
	Input string
}

const watchPrefix = "watch:"

// Up to maxPeriod steps that come at least minRepeats times in a row are written once: 20x(Door.push 1s).
const (
	maxPeriod  = 6
	minRepeats = 6
)

var repetition = regexp.MustCompile(`\b(\d{1,6})x\(([^()]*(?:\([^()]*\)[^()]*)*)\)`)

// ParseSchedule reads what String writes. A word that is no duration is taken for a name.
func ParseSchedule(text string) (s Schedule) {
	text = repetition.ReplaceAllStringFunc(text, func(short string) string {
		parts := repetition.FindStringSubmatch(short)
		times, _ := strconv.Atoi(parts[1])
		return strings.Repeat(parts[2]+" ", times)
	})
	for word := range strings.FieldsSeq(text) {
		pause, err := time.ParseDuration(word)
		name, isWatched := strings.CutPrefix(word, watchPrefix)
		switch {
		case err == nil && pause >= 0:
			s.Add(Step{Pause: pause})
		case isWatched:
			s.Watched = append(s.Watched, name)
		default:
			s.Add(Step{Input: word})
		}
	}
	return s
}

// String writes the schedule as in "Door.push 1.5s Door.push 1m0s watch:Lock".
func (s Schedule) String() string {
	var words []string
	for rest := s.Steps; len(rest) > 0; {
		period, times := repeats(rest)
		var once []string
		for _, step := range rest[:period] {
			once = append(once, cmp.Or(step.Input, step.Pause.String()))
		}
		word := strings.Join(once, " ")
		if times > 1 {
			word = fmt.Sprintf("%dx(%s)", times, word)
		}
		words = append(words, word)
		rest = rest[period*times:]
	}
	for _, name := range s.Watched {
		words = append(words, watchPrefix+name)
	}
	return strings.Join(words, " ")
}

// repeats returns how many of the first steps are repeated how often, or 1 and 1.
func repeats(steps []Step) (period, times int) {
	for period := 1; period <= maxPeriod; period++ {
		end := period
		for end < len(steps) && steps[end] == steps[end-period] {
			end++
		}
		if end/period >= minRepeats {
			return period, end / period
		}
	}
	return 1, 1
}

// Add appends some steps, and joins the pauses that follow each other.
func (s *Schedule) Add(steps ...Step) {
	for _, step := range steps {
		switch last := len(s.Steps) - 1; {
		case step.Input == "" && last >= 0 && s.Steps[last].Input == "":
			s.Steps[last].Pause += step.Pause
		case step != Step{}:
			s.Steps = append(s.Steps, step)
		}
	}
}

// with returns a schedule that watches the same names, and has the steps of some lists.
func (s Schedule) with(steps ...[]Step) Schedule {
	other := Schedule{Watched: s.Watched}
	other.Add(slices.Concat(steps...)...)
	return other
}
