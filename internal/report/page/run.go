package page

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// What keeps a page small enough for a browser.
const (
	maxLanes    = 40
	maxCells    = 3000
	maxAutomata = 24
	maxValues   = 60
)

// fewLanes is how many are taken in at a glance, and so are not worth folding.
const fewLanes = 7

// view is what the template reads.
type view struct {
	Section

	Diagram   *diagram
	Waveforms []waveform // what the sentence needs, and then the rest
	Figures   []figure
	Values    []value
	Stops     []stop
	LeftOut   string
}

// stop is a place for the cursor, with the state there. The script reads it as JSON.
type stop struct {
	Time      string   `json:"time"`
	X         []int    `json:"x"`     // in each waveform
	Y         int      `json:"y"`     // in the sequence diagram
	Heads     []string `json:"heads"` // the location of each lifeline
	Mark      string   `json:"mark"`
	Locations []int    `json:"locations"`
	Moves     []move   `json:"moves"`
	Values    []string `json:"values"`

	Step `json:"-"`
	at   signal.Cut
}

// move is a transition that a figure shows as taken.
type move struct {
	Figure int    `json:"figure"`
	Edge   int    `json:"edge"`
	Text   string `json:"text"`
}

// value is a variable or a clock that the page follows.
type value struct {
	Name string
	text func(replay.State) string
}

func (v *view) draw() {
	v.Stops = v.stops()
	if v.Sequence != nil {
		v.Diagram = diagramOf(v.Sequence, v.Timeline)
	}
	selection := v.Timeline.Select(maxLanes)
	shown := selection.Needed
	if len(selection.Lanes) <= fewLanes || shown == 0 && v.Sequence == nil {
		shown = len(selection.Lanes)
	}
	v.addWaveform(selection.Lanes[:shown], false)
	v.addWaveform(selection.Lanes[shown:], true)
	automata := v.chosenAutomata()
	for _, id := range automata {
		v.Figures = append(v.Figures, instanceFigure(&v.Timeline.Trace.Net.Automata[id]))
	}
	values := valuesOf(v.Timeline.Trace)
	v.Values = values[:min(len(values), maxValues)]
	for i := range v.Stops {
		v.fill(&v.Stops[i], automata)
	}
	moreAutomata := 0
	if len(automata) == maxAutomata {
		moreAutomata = len(v.Timeline.Trace.Net.Automata) - maxAutomata
	}
	if moreValues := len(values) - len(v.Values); selection.LeftOut+moreAutomata+moreValues > 0 {
		v.LeftOut = fmt.Sprintf("Left out for size: %d rows, %d automata and %d values. The VCD file has every variable and location.",
			selection.LeftOut, moreAutomata, moreValues)
	}
}

func (v *view) addWaveform(lanes []wave.Lane, folded bool) {
	if len(lanes) == 0 {
		return
	}
	// Under a sequence diagram, a step that changes no lane needs no room.
	var cuts []signal.Cut
	for _, s := range v.Stops {
		if v.Sequence == nil {
			cuts = append(cuts, s.at)
		}
	}
	chart := v.Timeline.Chart(lanes, cuts, maxCells)
	w := waveformOf(chart)
	w.Folded = folded
	v.Waveforms = append(v.Waveforms, w)
	for i := range v.Stops {
		v.Stops[i].X = append(v.Stops[i].X, w.centre(chart.X(v.Stops[i].at)))
	}
}

// stops has one for each step and each mark, and one for the end.
func (v *view) stops() (stops []stop) {
	for _, step := range v.Steps {
		stops = append(stops, stop{Step: step, at: v.Timeline.Steps[step.Frame]})
	}
	find := func(at signal.Cut) (int, bool) {
		return slices.BinarySearchFunc(stops, at, func(s stop, at signal.Cut) int { return s.at.Compare(at) })
	}
	ensure := func(at signal.Cut) *stop {
		i, found := find(at)
		if !found {
			stops = slices.Insert(stops, i, stop{Step: Step{Frame: -1}, at: at})
		}
		return &stops[i]
	}
	frames := v.Timeline.Trace.Frames
	for _, m := range v.Timeline.Marks {
		s := ensure(m.At)
		// A marked step shows what the formula saw, so the state that it enters may need a stop too.
		s.Mark = m.Label
		if s.Frame >= 0 && !frames[s.Frame].Seen.SameDiscrete(frames[s.Frame].Entered) {
			ensure(signal.Cut{Time: m.At.Time, Index: signal.After})
		}
	}
	if end := v.Timeline.End().Time; stops[len(stops)-1].at.Time.Cmp(end) < 0 {
		ensure(signal.Cut{Time: end})
	}
	return stops
}

func (v *view) fill(s *stop, automata []int) {
	t := v.Timeline.Trace
	state := v.Timeline.StateAt(s.at)
	s.Time = "t=" + t.Net.FormatTime(s.at.Time)
	if s.at.Index == signal.After {
		s.Time = "just after " + s.Time
	}
	s.Moves = []move{}
	if s.Frame >= 0 {
		frame := t.Frames[s.Frame]
		state = frame.Entered
		if s.Mark != "" {
			state = frame.Seen // what the formula saw
		}
		for _, m := range frame.Moves {
			if figure := slices.Index(automata, m.Automaton); figure >= 0 && !state.Transition(m).IsPassive() {
				taken := state.Transition(m)
				s.Moves = append(s.Moves, move{figure, v.Figures[figure].edges[[2]int{taken.From, taken.To}], transitionText(taken)})
			}
		}
	}
	for _, id := range automata {
		s.Locations = append(s.Locations, state.Locations[id])
	}
	if v.Diagram != nil {
		s.Y = v.Diagram.yOf(s.at, s.Frame)
		for _, id := range v.Sequence.Lifelines {
			s.Heads = append(s.Heads, state.Location(id).Name)
		}
	}
	for _, value := range v.Values {
		s.Values = append(s.Values, value.text(state))
	}
}

// chosenAutomata lists the automata to draw, which are those with several locations. If there are too many, those that move go first.
func (v *view) chosenAutomata() (ids []int) {
	t := v.Timeline.Trace
	add := func(id int) {
		if len(ids) < maxAutomata && len(t.Net.Automata[id].Locations) > 1 && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	for _, step := range v.Steps {
		for _, m := range t.Frames[step.Frame].Moves {
			add(m.Automaton)
		}
	}
	for id := range t.Net.Automata {
		add(id)
	}
	slices.Sort(ids)
	return ids
}

func valuesOf(t *replay.Trace) (values []value) {
	for id, v := range t.Net.Variables {
		if !v.IsShown() {
			continue
		}
		values = append(values, value{v.Name, func(s replay.State) string {
			return v.Format(s.Values[id])
		}})
	}
	for id, clock := range t.Net.Clocks {
		if clock.Hidden {
			continue
		}
		values = append(values, value{clock.Name, func(s replay.State) string { return t.Net.FormatTime(s.Clocks[id]) }})
	}
	return values
}
