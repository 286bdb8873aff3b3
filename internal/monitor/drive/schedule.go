package drive

import (
	"slices"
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

// ParseSchedule reads what String writes. A word that is no duration is taken for a name.
func ParseSchedule(text string) (s Schedule) {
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
	for _, step := range s.Steps {
		if step.Input == "" {
			words = append(words, step.Pause.String())
		} else {
			words = append(words, step.Input)
		}
	}
	for _, name := range s.Watched {
		words = append(words, watchPrefix+name)
	}
	return strings.Join(words, " ")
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
