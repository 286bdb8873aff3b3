// Package page writes a report as one HTML file. All drawing is done here, as SVG; the page's
// script only moves the cursor.
package page

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// Page is what a page says. Its strings are plain text.
type Page struct {
	Verdict           verdict.Kind
	Headline, Summary string
	Details           []string
	Scope             string
	Notes             []string
	Rerun             string

	Timeline *wave.Timeline // nil if there is no run
	Steps    []Step
	Ending   []string // notes after the last step
}

// Step is a step of the run that the page lists.
type Step struct {
	Frame  int
	Notes  []string // to show before it
	Events []Event
}

// Event is a move, or a change of a signal.
type Event struct{ What, How, Place string }

// What keeps a page small enough for a browser.
const (
	maxLanes    = 40
	maxCells    = 3000
	maxAutomata = 24
	maxValues   = 60
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style template.CSS
	//go:embed page.js
	script template.JS
)

// Write writes the page.
func (p Page) Write(w io.Writer) error {
	t, err := template.New("page").Parse(markup)
	if err != nil {
		return err
	}
	v := view{Page: p, Style: style, Script: script}
	if p.Timeline != nil {
		v.draw()
	}
	return t.Execute(w, v)
}

// view is what the template reads.
type view struct {
	Page
	Style  template.CSS
	Script template.JS

	Waveform waveform
	Drawings []drawing
	Values   []value
	Stops    []stop
	LeftOut  string
}

// stop is a place for the cursor, with the state there. The script reads it as JSON.
type stop struct {
	Time      string   `json:"time"`
	X         int      `json:"x"`
	Mark      string   `json:"mark"`
	Locations []int    `json:"locations"`
	Moves     []move   `json:"moves"`
	Values    []string `json:"values"`

	Step `json:"-"`
	at   signal.Cut
}

// move is a transition that a drawing shows as taken.
type move struct {
	Drawing int    `json:"drawing"`
	Arrow   string `json:"arrow"`
	Text    string `json:"text"`
}

// value is a variable or a clock that the page follows.
type value struct {
	Name string
	text func(replay.State) string
}

func (v *view) draw() {
	v.Stops = v.stops()
	var cuts []signal.Cut
	for _, s := range v.Stops {
		cuts = append(cuts, s.at)
	}
	selection := v.Timeline.Select(maxLanes)
	chart := v.Timeline.Chart(selection.Lanes, cuts, maxCells)
	v.Waveform = waveformOf(chart)
	automata := v.chosenAutomata()
	for _, id := range automata {
		v.Drawings = append(v.Drawings, drawingOf(&v.Timeline.Trace.Net.Automata[id]))
	}
	values := valuesOf(v.Timeline.Trace)
	v.Values = values[:min(len(values), maxValues)]
	for i := range v.Stops {
		v.Stops[i].X = v.Waveform.centre(chart.X(v.Stops[i].at))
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
			if drawing := slices.Index(automata, m.Automaton); drawing >= 0 && !state.Transition(m).IsPassive() {
				taken := state.Transition(m)
				s.Moves = append(s.Moves, move{drawing, arrowID(taken), transitionText(taken)})
			}
		}
	}
	for _, id := range automata {
		s.Locations = append(s.Locations, state.Locations[id])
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
