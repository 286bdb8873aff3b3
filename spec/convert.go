package spec

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/convert"
	"github.com/gotatest/go-tatest/internal/lang/elab"
)

// Convert reads a model as [Load] does, and writes it as YAML. If YAML cannot express the model,
// the error names each obstacle and its place. A query that has no property of the same meaning
// is no error, and is named in a comment.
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
	built, err := elab.Build(n.imported, elab.Options{Constants: n.overrides(s.constants)})
	if err != nil {
		return nil, nil, err
	}
	translated, err := convert.Translate(n.imported, built)
	if err != nil {
		return nil, nil, err
	}
	plain = networkOf(translated)
	plain.Name = n.Name
	plain.adoptSettings(built.Net)
	if err := plain.Validate(); err != nil {
		return nil, nil, fmt.Errorf("%s: YAML cannot express this model: %w", n.at.pos.File, err)
	}
	notes = translated.Notes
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
		plain.Properties = append(plain.Properties, Property{Name: property.Name, Formula: p.Formula, Reach: p.Reach})
	}
	return plain, notes, nil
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
	n := &Network{Variables: variablesOf(o.Declarations), Clocks: o.Clocks}
	for _, c := range o.Constants {
		n.Constants = append(n.Constants, Constant{Name: c.Name, Value: c.Value})
	}
	for _, c := range o.Channels {
		n.Channels = append(n.Channels, Channel{Name: c.Name, Kind: ChannelKind(c.Kind.String()), Index: c.Index, Urgent: c.Urgent})
	}
	for _, from := range o.Automata {
		a := Automaton{Name: from.Name, For: from.For, Initial: from.Initial, Clocks: from.Clocks, Variables: variablesOf(from.Declarations)}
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
		n.Automata = append(n.Automata, a)
	}
	return n
}

func variablesOf(d convert.Declarations) (variables []Variable) {
	for _, v := range d.Variables {
		variables = append(variables, Variable{Name: v.Name, Range: v.Range, Index: v.Index, Initial: v.Initial})
	}
	return variables
}
