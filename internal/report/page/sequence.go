package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/cells"
	"github.com/gotatest/go-tatest/internal/report/sequence"
	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// Sizes in pixels.
const (
	smallLetter = 7.25
	lineHeight  = 20
	screen      = 600 // the height that a short run is stretched towards
	maxSlack    = 14
	clearance   = 12 // between a lifeline and a text beside it
	narrowest   = 110
	widest      = 300 // of the gaps between lifelines
	roomy       = 1150
	maxLetters  = 64 // of a note; the rest is seen when it is pointed at
)

// spacing is the room before the first lifeline, between two, and above a row with an arrow.
type spacing struct{ left, gap, slack int }

// diagram is a sequence diagram in pixels.
type diagram struct {
	Width, Height int
	Heads         []box
	Times         []box
	Remarks       []box
	Marks         []box
	Loop          *box
	Bands         []box // where a condition of the sentence is not as it starts
	Arrows        []messageArrow
	Dots          []box
	Texts         []text

	*sequence.Diagram
	spacing
	ys    []int         // of each row's arrowheads
	taken cells.Shelves // in the row that is being drawn
}

type messageArrow struct {
	Kind, Path, Title string
	Y                 int // of its head
}

// text is a label or a note.
type text struct {
	X, Y, Width   int
	Class         string
	Text, Changes string
	Title         string
}

func pixels(text string) int { return int(float64(cells.Count(text)) * smallLetter) }

// diagramOf draws a diagram twice. The first time shows how far the notes reach beyond the outer lifelines.
func diagramOf(s *sequence.Diagram, line *wave.Timeline) *diagram {
	times := 0
	for _, row := range s.Rows {
		times = max(times, pixels("t="+s.Net.FormatTime(row.At.Time))+2*clearance, pixels(row.Mark)+2*clearance)
	}
	gaps := max(len(s.Lifelines)-1, 1)
	trial := drawDiagram(s, line, spacing{gap: narrowest})
	left, right := 0, 0
	for _, t := range trial.Texts {
		left = max(left, -t.X)
		right = max(right, t.X+t.Width+clearance-gaps*trial.gap)
	}
	left = max(times+max(left, narrowest/2), min(pixels(s.Net.Automata[s.Lifelines[0]].Name), widest)/2+clearance)
	gap := min(max((roomy-left-right)/gaps, trial.gap), widest)
	return drawDiagram(s, line, spacing{left, gap, min(max((screen-trial.Height)/len(s.Rows), 0), maxSlack)})
}

func drawDiagram(s *sequence.Diagram, line *wave.Timeline, room spacing) *diagram {
	d := &diagram{Diagram: s, spacing: room, Height: lineHeight / 4}
	for i, name := range s.Names(d.gap/letter - 1) {
		x := d.x(s.Lifelines[i])
		d.Heads = append(d.Heads, box{X: x, Width: d.gap, Text: name})
		d.Width = max(d.Width, x+d.gap/2)
	}
	concerns := line.Concerns()
	for i := range s.Rows {
		d.drawRow(i, factsAt(s.Rows[i], concerns, line))
	}
	d.Height += lineHeight
	for _, c := range concerns {
		d.drawBands(c)
	}
	if loop := line.Trace.Run.Loop; loop != nil && !wave.Rests(line.Trace) {
		first := slices.IndexFunc(s.Rows, func(r sequence.Row) bool { return r.Step == loop.From })
		top := d.ys[first] - lineHeight/2
		d.Loop = &box{Y: top, Height: d.yOf(line.Steps[len(line.Steps)-1], len(line.Steps)-1) + lineHeight/2 - top}
	}
	return d
}

// factsAt notes the conditions of the sentence which, in a row, get the value that they have at a mark.
func factsAt(row sequence.Row, concerns []wave.Concern, line *wave.Timeline) (facts []sequence.Note) {
	for _, c := range concerns {
		for _, m := range line.Marks {
			if change := c.ChangeAt(m.At); row.Step > 0 && change.At.Compare(row.At) == 0 && change.Value != c.Changes[0].Value {
				facts = append(facts, sequence.Note{Automaton: c.Automaton, Text: c.Name + [...]string{" is false", " holds"}[change.Value]})
				break
			}
		}
	}
	return facts
}

func (d *diagram) x(automaton int) int { return d.left + max(d.Column(automaton), 0)*d.gap }

// isOnTheRight reports whether a long text has more room to the left of a lifeline.
func (d *diagram) isOnTheRight(automaton int) bool {
	return len(d.Lifelines) > 2 && 2*d.Column(automaton) >= len(d.Lifelines)
}

// yOf returns the height of a step, or else of the last row that does not lie after a cut.
func (d *diagram) yOf(at signal.Cut, step int) int {
	y := 0
	for i, row := range d.Rows {
		if row.Step == step && step != sequence.None {
			return d.ys[i]
		}
		if row.Remark == "" && row.At.Compare(at) <= 0 {
			y = d.ys[i]
		}
	}
	return y
}

func (d *diagram) drawRow(i int, facts []sequence.Note) {
	row := &d.Rows[i]
	if len(row.Arrows) > 0 {
		d.Height += d.slack
	}
	y := d.Height + lineHeight/2
	if row.IsEmpty() {
		d.ys = append(d.ys, d.Height)
		return
	}
	d.ys = append(d.ys, y)
	d.taken = cells.Shelves{nil}
	if time := "t=" + d.Net.FormatTime(row.At.Time); row.Remark == "" && (len(d.Times) == 0 || d.Times[len(d.Times)-1].Text != time) {
		d.Times = append(d.Times, box{Y: y, Text: time})
	}
	if row.Remark != "" {
		d.Remarks = append(d.Remarks, box{Y: y - lineHeight/2, Height: lineHeight, Text: row.Remark})
		d.Width = max(d.Width, pixels(row.Remark)+2*clearance)
	}
	crowded := map[int]bool{} // on its right, by an arrow
	for _, a := range row.Arrows {
		d.drawArrow(a, y)
		for _, to := range a.To {
			crowded[to] = a.From > to
			crowded[a.From] = crowded[a.From] || a.Kind == sequence.Channel && a.From < to
		}
	}
	for _, n := range row.Notes {
		long := len(row.Arrows) == 0 && cells.Count(n.Describe(len(n.Changes))) > maxLetters/2
		d.drawNote(n, "note", y, crowded[n.Automaton] || long && d.isOnTheRight(n.Automaton))
	}
	for _, s := range row.Sendings {
		d.drawUnderway(s, y)
	}
	for _, n := range facts {
		d.drawNote(n, "fact", y, d.isOnTheRight(n.Automaton))
	}
	height := len(d.taken) * lineHeight
	if row.Mark != "" {
		height = max(height, 2*lineHeight) // its name goes under the time
		d.Marks = append(d.Marks, box{Y: d.Height, Height: height, Text: row.Mark})
	}
	d.Height += height
}

// write puts a text beside a point, on the first line of the row that has room.
func (d *diagram) write(t text, x, y int, onLeft bool) {
	width := pixels(t.Text + t.Changes)
	t.Width = width
	t.X = x + clearance
	if onLeft {
		t.X = x - clearance - width
	}
	t.Y = y + lineHeight*d.taken.Place(0, t.X, t.X+width)
	d.Texts = append(d.Texts, t)
	d.Width = max(d.Width, t.X+width+clearance)
}

func (d *diagram) drawNote(n sequence.Note, class string, y int, onLeft bool) {
	whole := n.Describe(len(n.Changes))
	t := text{Class: class, Text: source.Fit(n.Text, 2*maxLetters), Title: whole}
	for most := len(n.Changes); most > 0 && t.Changes == ""; most-- {
		if shown := n.Describe(most); cells.Count(shown) <= maxLetters || most == 1 {
			t.Changes = source.Fit(strings.TrimPrefix(shown, n.Text), maxLetters)
		}
	}
	x := d.x(n.Automaton)
	if n.Automaton == sequence.None {
		t.Class = "outside"
	}
	d.write(t, x, y, onLeft)
	if n.Moves {
		d.Dots = append(d.Dots, box{X: x, Y: y})
	}
}

func (d *diagram) drawArrow(a sequence.Arrow, y int) {
	from, start := d.x(a.From), d.ys[a.Start]
	label := text{Class: "label " + string(a.Kind), Text: source.Fit(a.Label, 2*maxLetters), Title: strings.TrimSpace(a.Label + " " + a.Why)}
	label.Text += map[sequence.Kind]string{sequence.Dropped: " is dropped", sequence.Deferred: " waits", sequence.Released: " has waited"}[a.Kind]
	below := 6 // a message comes from above, so there is room under it
	if a.Kind == sequence.Channel {
		below = -lineHeight * 2 / 5
	}
	for i, receiver := range a.To {
		to := d.x(receiver)
		side := 1 // of the receiver, on which the arrow comes in
		if from <= to {
			side = -1
		}
		end := to + 5*side
		if a.Kind == sequence.Lost {
			end = to + 2*clearance*side
		}
		path := fmt.Sprintf("M%d %dL%d %d", from, start, end, y)
		if from == to {
			path = fmt.Sprintf("M%d %dC%d %[2]d %[3]d %[4]d %[5]d %[4]d", from, start, from-4*clearance, y, end)
		}
		d.Arrows = append(d.Arrows, messageArrow{string(a.Kind), path, label.Title, y})
		if i == 0 {
			d.write(label, end+side*clearance/2, y+below, side < 0)
		}
	}
	if a.Kind == sequence.Channel {
		d.taken.Take(0, min(from, d.x(slices.Min(a.To))), max(from, d.x(slices.Max(a.To))))
	}
}

// drawUnderway starts an arrow for each message that does not arrive in the diagram.
func (d *diagram) drawUnderway(s sequence.Sending, y int) {
	from := d.x(s.From)
	for _, receiver := range s.Underway {
		columns := d.Column(receiver) - d.Column(s.From)
		reach := 2*clearance + 4*max(columns, -columns)
		if columns <= 0 {
			reach = -reach
		}
		title := s.Label + " to " + d.Net.Automata[receiver].Name + ", still on its way"
		d.Arrows = append(d.Arrows, messageArrow{"underway", fmt.Sprintf("M%d %dl%d %d", from, y, reach, lineHeight*3/5), title, 0})
	}
	if len(s.Underway) == len(s.To) {
		whole := s.Describe(d.Net)
		d.write(text{Class: "label underway", Text: source.Fit(whole, 2*maxLetters), Title: whole}, from, y, d.isOnTheRight(s.From))
	}
}

func (d *diagram) drawBands(c wave.Concern) {
	last := d.Rows[len(d.Rows)-1].At // later changes belong to the next round of a loop
	for i := 1; i < len(c.Changes) && c.Changes[i].At.Compare(last) <= 0; i += 2 {
		top, bottom := d.yOf(c.Changes[i].At, sequence.None), d.Height
		if i+1 < len(c.Changes) && c.Changes[i+1].At.Compare(last) <= 0 {
			bottom = d.yOf(c.Changes[i+1].At, sequence.None)
		}
		if bottom > top {
			d.Bands = append(d.Bands, box{d.x(c.Automaton) - 5, top, 10, bottom - top, c.Name})
		}
	}
}
