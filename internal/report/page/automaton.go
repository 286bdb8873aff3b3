package page

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Sizes in pixels.
const (
	nodeHeight = 30
	noteHeight = 13  // of the invariant inside a node
	loopReach  = 44  // of the control points of a transition to the same location
	bow        = 12  // of the control point of any other, from the straight line
	detour     = 110 // of the control point of an arrow that passes other nodes
	padding    = 34
	maxLetters = 22
)

// drawing is an automaton with its locations on an ellipse.
type drawing struct {
	Name          string
	ViewBox       string
	Width, Height int
	Nodes         []node
	Arrows        []arrow
}

type node struct {
	box
	Note, Title string
	Initial     bool

	centre, half complex128 // points are complex numbers: x + iy
}

// arrow stands for all the transitions from one location to another.
type arrow struct{ ID, Path, Title string }

func arrowID(t *model.Transition) string { return fmt.Sprintf("%d-%d", t.From, t.To) }

func transitionText(t *model.Transition) string {
	parts := []string{t.Name}
	if t.Text.Guard != "" {
		parts = append(parts, "when "+t.Text.Guard)
	}
	parts = append(parts, t.Text.Sync, t.Text.Do)
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func drawingOf(a *model.Automaton) drawing {
	d := drawing{Name: a.Name}
	widest := 0.0
	for i, l := range a.Locations {
		d.Nodes = append(d.Nodes, nodeOf(l, i == a.Initial))
		widest = max(widest, 2*real(d.Nodes[i].half))
	}
	var corner, far complex128
	for i := range d.Nodes {
		n := &d.Nodes[i]
		if count := float64(len(d.Nodes)); count > 1 {
			// Neighbours are at least a node and an arrow apart, whichever way they lie.
			on := cmplx.Rect(0.5/math.Sin(math.Pi/count), math.Pi*(1+2*float64(i-a.Initial)/count))
			n.centre = complex(real(on)*(widest+44), imag(on)*(nodeHeight+noteHeight+44))
		}
		n.X, n.Y = int(real(n.centre)), int(imag(n.centre))
		corner = complex(min(real(corner), real(n.centre-n.half)), min(imag(corner), imag(n.centre-n.half)))
		far = complex(max(real(far), real(n.centre+n.half)), max(imag(far), imag(n.centre+n.half)))
	}
	d.Width = int(real(far-corner)) + 2*padding
	d.Height = int(imag(far-corner)) + 2*padding
	d.ViewBox = fmt.Sprintf("%d %d %d %d", int(real(corner))-padding, int(imag(corner))-padding, d.Width, d.Height)
	d.connect(a)
	return d
}

func nodeOf(l model.Location, initial bool) node {
	notes := []string{l.Invariant.Text, [...]string{model.Urgent: "urgent", model.Committed: "committed"}[l.Urgency]}
	note := strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), ", ")
	n := node{box: box{Text: clip(l.Name), Height: nodeHeight}, Note: clip(note), Title: strings.TrimSpace(l.Name + "\n" + note), Initial: initial}
	n.Width = max(utf8.RuneCountInString(n.Text)*letter, utf8.RuneCountInString(n.Note)*(letter-1), 3*letter) + 20
	if note != "" {
		n.Height += noteHeight
	}
	n.half = complex(float64(n.Width)/2, float64(n.Height)/2)
	return n
}

// Left and Top place the outline of a node around its centre.
func (n node) Left() int { return -n.Width / 2 }
func (n node) Top() int  { return -n.Height / 2 }

func clip(text string) string {
	if letters := []rune(text); len(letters) > maxLetters {
		return string(letters[:maxLetters-1]) + "…"
	}
	return text
}

// maxTitle bounds the bytes that the tooltip of an arrow grows to.
const maxTitle = 600

func (d *drawing) connect(a *model.Automaton) {
	index := map[[2]int]int{}
	for i := range a.Transitions {
		t := &a.Transitions[i]
		if t.Arrival != nil {
			continue // the transition that its author wrote stands for it
		}
		ends := [2]int{t.From, t.To}
		if _, drawn := index[ends]; !drawn {
			index[ends] = len(d.Arrows)
			title := a.Locations[t.From].Name + " → " + a.Locations[t.To].Name
			apart := max(t.From-t.To, t.To-t.From)
			neighbours := apart == 1 || apart == len(d.Nodes)-1
			d.Arrows = append(d.Arrows, arrow{arrowID(t), curve(d.Nodes[t.From], d.Nodes[t.To], neighbours), title})
		}
		if arrow := &d.Arrows[index[ends]]; len(arrow.Title) < maxTitle {
			arrow.Title = strings.TrimSpace(arrow.Title + "\n" + transitionText(t))
		}
	}
}

// curve bends to its left, so that the arrows there and back do not meet, and towards the middle
// if it must pass other nodes. One that returns to its node points away from the middle.
func curve(from, to node, neighbours bool) string {
	if from.centre != to.centre {
		bend := (from.centre + to.centre) / 2
		if !neighbours {
			bend -= cmplx.Rect(min(detour, cmplx.Abs(bend)), cmplx.Phase(bend))
		}
		bend += cmplx.Rect(bow, cmplx.Phase(to.centre-from.centre)-math.Pi/2)
		return "M" + point(from.border(bend)) + "Q" + point(bend) + " " + point(to.border(bend))
	}
	away := complex(0, -1)
	if imag(from.centre) > 1 {
		away = -away
	}
	foot := from.centre + away*complex(imag(from.half)+2, 0)
	top := foot + away*loopReach*0.8
	return "M" + point(foot-9) + "C" + point(top-loopReach/2) + " " + point(top+loopReach/2) + " " + point(foot+9)
}

// border is where the line from the centre of a node towards a point leaves the node.
func (n node) border(towards complex128) complex128 {
	way := towards - n.centre
	share := min((real(n.half)+3)/math.Abs(real(way)), (imag(n.half)+3)/math.Abs(imag(way)))
	return n.centre + way*complex(share, 0)
}

func point(p complex128) string { return fmt.Sprintf("%.0f %.0f", real(p), imag(p)) }
