package spec

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/convert"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/slice"
)

// Convert reads a model as [Load] does, and writes it as YAML. A query that has no property of
// the same meaning is no error, and is named in a comment.
func Convert(path string, options ...Option) ([]byte, error) {
	n, err := Load(path, options...)
	if err != nil {
		return nil, err
	}
	var notes []string
	if n.imported != nil {
		n, notes, err = n.declared()
		if err != nil {
			return nil, public(err)
		}
	}
	return n.marshal(notes)
}

// declared returns an imported network as plain declarations, and what was lost on the way.
func (n *Network) declared() (plain *Network, notes []string, err error) {
	s := n.setup(Property{}, site{}, query.Settings{}, &source.Mistakes{})
	tree, err := slice.Model(n.imported, slice.Questions{Queries: n.imported.Queries})
	if err != nil {
		return nil, nil, err
	}
	built, err := elab.Build(tree, elab.Options{Constants: n.overrides(s.constants)})
	if err != nil {
		return nil, nil, err
	}
	translated, err := convert.Translate(tree, built)
	if err != nil {
		return nil, nil, err
	}
	plain = networkOf(translated)
	plain.Name = n.Name
	plain.adoptSettings(built.Net)
	notes = translated.Notes
	guarded, err := plain.guardFaults(translated.FreeName)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: YAML cannot express this model: %w", n.at.pos.File, err)
	}
	if guarded {
		notes = append(notes, translated.FreeName+" is always true. It guards the transitions that would fault if a run took them.")
	}
	for i, property := range n.Properties {
		p := translated.Queries[i]
		if p.Reason == "" {
			if _, err := plain.Compile(query.Request{Formula: p.Formula, Reach: p.Reach}); err != nil {
				p.Reason = err.Error()
			}
		}
		if p.Reason != "" {
			notes = append(notes, fmt.Sprintf("%s is left out: %s\n  %s", property.Name, property.Formula, strings.ReplaceAll(p.Reason, "\n", "\n  ")))
			continue
		}
		written := Property{Name: property.Name, Formula: p.Formula, Reach: p.Reach}
		if p.Negated != (property.Expect == Violated) {
			written.Expect = Violated
		}
		plain.Properties = append(plain.Properties, written)
	}
	return plain, notes, nil
}

// guardFaults validates a converted network. An index that is sure to be out of range is a mistake
// in YAML unless a guard comes before it, and in Uppaal only a fault of the run that gets there.
// So the transitions that have one are given a guard: a new variable that is always true.
func (n *Network) guardFaults(name string) (guarded bool, err error) {
	done := map[*Transition]bool{}
	for {
		err = n.Validate()
		before := len(done)
		for _, mistake := range Errors(err) {
			var a, i int
			if _, err := fmt.Sscanf(mistake.Path, "Automata[%d].Transitions[%d]", &a, &i); err != nil {
				continue
			}
			if t := &n.Automata[a].Transitions[i]; !done[t] {
				done[t] = true
				t.Guard = strings.TrimSuffix(name+" && ("+t.Guard+")", " && ()")
			}
		}
		if len(done) == before {
			return before > 0, err
		}
		if before == 0 {
			n.Variables = append(n.Variables, Variable{Name: name, Range: "bool", Initial: "true"})
		}
	}
}

func (n *Network) adoptSettings(net *model.Network) {
	n.Semantics = Semantics(net.Semantics.String())
	if net.Semantics == model.Simultaneous {
		n.Edges = Edges(net.Edges.String())
	}
	for _, liveness := range net.Liveness {
		n.Liveness = append(n.Liveness, Liveness(liveness.String()))
	}
}

func networkOf(o *convert.Network) *Network {
	shared := declarationsOf(o.Declarations)
	n := &Network{
		Constants: shared.Constants, Types: shared.Types, Variables: shared.Variables, Functions: shared.Functions,
		Clocks: shared.Clocks, ClockSettings: shared.ClockSettings, Priorities: o.Priorities,
	}
	for _, c := range o.Channels {
		n.Channels = append(n.Channels, Channel{Name: c.Name, Kind: ChannelKind(c.Kind.String()), Index: c.Index, Urgent: c.Urgent})
	}
	for _, a := range o.Automata {
		n.Automata = append(n.Automata, automatonOf(a))
	}
	return n
}

func automatonOf(from *convert.Automaton) Automaton {
	a := declarationsOf(from.Declarations)
	a.Name = from.Name
	a.For = from.For
	a.Priority = from.Priority
	a.Initial = from.Initial
	for _, l := range from.Locations {
		a.Locations = append(a.Locations, Location{
			Name: l.Name, Invariant: l.Invariant, Urgent: l.Urgency == model.Urgent, Committed: l.Urgency == model.Committed,
		})
	}
	for _, t := range from.Transitions {
		a.Transitions = append(a.Transitions, Transition{
			For: t.For, From: t.From, To: t.To, Guard: t.Guard, Send: t.Send, Receive: t.Receive, Do: t.Do,
		})
	}
	return a
}

// declarationsOf returns what a network and an automaton can both declare, in the shape of an automaton.
func declarationsOf(d convert.Declarations) (a Automaton) {
	for _, c := range d.Constants {
		a.Constants = append(a.Constants, Constant{Name: c.Name, Value: c.Value})
	}
	for _, from := range d.Types {
		t := Type{Name: from.Name, Range: from.Range, Index: from.Index}
		for _, f := range from.Struct {
			t.Struct = append(t.Struct, Field{Name: f.Name, Range: f.Range, Index: f.Index})
		}
		a.Types = append(a.Types, t)
	}
	for _, v := range d.Variables {
		a.Variables = append(a.Variables, Variable{Name: v.Name, Range: v.Range, Index: v.Index, Const: v.Const, Initial: v.Initial})
	}
	for _, c := range d.Clocks {
		a.Clocks = append(a.Clocks, c.Name)
		if c.Index != "" || c.Initial != "" {
			a.ClockSettings = append(a.ClockSettings, ClockSetting{Name: c.Name, Index: c.Index, Initial: c.Initial})
		}
	}
	if len(d.Functions) > 0 {
		a.Functions = strings.Join(d.Functions, "\n\n") + "\n"
	}
	return a
}
