package sequence

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// addMoves makes a note of each move, with the values that it changes.
func (r *Row) addMoves(f *replay.Frame) {
	net := f.Before.Net
	movers := 0
	for _, m := range f.Moves {
		if t := f.Before.Transition(m); !t.IsPassive() {
			r.Notes = append(r.Notes, Note{Automaton: m.Automaton, Text: moveText(&net.Automata[m.Automaton], t), Moves: true})
			movers++
		}
	}
	if movers == 0 {
		return
	}
	notes := r.Notes[len(r.Notes)-movers:]
	var shared []string
	for id, v := range net.Variables {
		if !v.IsShown() || v.Role == model.Signal || f.Before.Values[id] == f.Entered.Values[id] {
			continue
		}
		change := v.Name + " = " + v.Format(f.Entered.Values[id])
		switch owner := slices.IndexFunc(notes, func(n Note) bool { return n.Automaton == v.Owner }); {
		case owner >= 0:
			notes[owner].Changes = append(notes[owner].Changes, strings.TrimPrefix(change, net.Automata[v.Owner].Name+"."))
		case movers == 1:
			notes[0].Changes = append(notes[0].Changes, change)
		default:
			shared = append(shared, change)
		}
	}
	if len(shared) > 0 {
		r.Notes = append(r.Notes, Note{Automaton: None, Changes: shared})
	}
}

func moveText(a *model.Automaton, t *model.Transition) string {
	way := a.Locations[t.From].Name + " -> " + a.Locations[t.To].Name
	switch {
	case t.Name == "" && t.IsLoop():
		return "stays " + a.Locations[t.From].Name
	case t.Name == "":
		return way
	case t.IsLoop():
		return t.Name
	}
	return t.Name + ": " + way
}

// addChannels draws an arrow from each sender on a channel to its receivers.
func (r *Row) addChannels(f *replay.Frame, index int) {
	for _, sender := range f.Moves {
		if f.Before.Transition(sender).Sync.Direction != model.Send {
			continue
		}
		channel := channelOf(f, sender)
		arrow := Arrow{From: sender.Automaton, Label: f.Before.Net.Channels[channel].Name, Kind: Channel, Start: index}
		for _, m := range f.Moves {
			if f.Before.Transition(m).Sync.Direction == model.Receive && channelOf(f, m) == channel {
				arrow.To = append(arrow.To, m.Automaton)
			}
		}
		if len(arrow.To) == 0 {
			r.Notes = append(r.Notes, Note{Automaton: arrow.From, Text: "nobody receives " + arrow.Label})
			continue
		}
		r.Arrows = append(r.Arrows, arrow)
	}
}

func channelOf(f *replay.Frame, m model.Move) int {
	sync := f.Before.Transition(m).Sync
	if sync.Offset == nil {
		return sync.First
	}
	// An index may read a signal, which has its value of the instant.
	state := f.Before
	state.Values = slices.Clone(state.Values)
	for i, id := range state.Net.Signals() {
		state.Values[id] = int64(model.Bool(f.Signals[i].At))
	}
	offset, _ := state.Eval(sync.Offset) // a run ends before a step whose channel is out of range
	return sync.First + int(offset)
}
