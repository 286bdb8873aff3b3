package spec

import (
	"bytes"
	"cmp"
	"errors"
	"strings"

	"gopkg.in/yaml.v3"
)

// marshal writes the network's declarations as YAML, below a comment with the notes.
func (n *Network) marshal(notes []string) ([]byte, error) {
	root := mapping{}.with("name", yamlText(n.Name))
	root = root.withSettings(Property{Semantics: n.Semantics, Edges: n.Edges, Liveness: n.Liveness, Sampling: n.Sampling, Constants: n.Constants}).
		with("types", yamlMap(n.Types, Type.entry)).
		with("variables", yamlMap(n.Variables, Variable.entry)).
		with("clocks", yamlClocks(n.Clocks, n.ClockSettings)).
		with("channels", yamlMap(n.Channels, Channel.entry)).
		with("priorities", yamlList(n.Priorities, yamlValues)).
		with("networks", yamlMap(n.Networks, MessageNetwork.entry)).
		with("signals", yamlNames(n.Signals)).
		with("assume", yamlList(n.Assume, yamlText)).
		with("functions", yamlText(n.Functions)).
		with("automata", yamlMap(n.Automata, Automaton.entry)).
		with("properties", yamlMap(n.Properties, Property.entry))

	var out bytes.Buffer
	for line := range strings.Lines(strings.Join(append(notes, ""), "\n")) {
		out.WriteString("# " + line)
	}
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(root.block()), encoder.Close())
	return out.Bytes(), err
}

func (m mapping) withSettings(p Property) mapping {
	m = m.with("semantics", yamlText(p.Semantics)).with("edges", yamlText(p.Edges)).with("liveness", yamlNames(p.Liveness))
	if sampling := (mapping{}).with("period", yamlText(p.Sampling.Period)).with("time", yamlText(p.Sampling.Time)); len(sampling) > 0 {
		m = m.with("sampling", sampling.shortened("period", mapping.inline))
	}
	return m.with("constants", yamlMap(p.Constants, Constant.entry))
}

func (c Constant) entry() (string, *yaml.Node) { return c.Name, yamlText(c.Value) }

func (t Type) entry() (string, *yaml.Node) {
	m := mapping{}.with("range", yamlText(t.Range)).with("enum", yamlNames(t.Enum)).with("index", yamlValues(t.Index))
	if len(t.Struct) > 0 {
		return t.Name, m.with("struct", yamlMap(t.Struct, Field.entry)).block()
	}
	return t.Name, m.shortened("range", mapping.inline)
}

func (f Field) entry() (string, *yaml.Node) {
	return f.Name, mapping{}.with("range", yamlText(f.Range)).with("index", yamlValues(f.Index)).shortened("range", mapping.inline)
}

func (v Variable) entry() (string, *yaml.Node) {
	m := mapping{}.
		with("range", yamlText(v.Range)).
		with("index", yamlValues(v.Index)).
		with("const", yamlFlag(v.Const)).
		with("initial", yamlInitial(v.Initial))
	if len(v.Initial) > longestInline {
		return v.Name, m.block()
	}
	return v.Name, m.inline()
}

func yamlClocks(names []string, settings []ClockSetting) *yaml.Node {
	if len(settings) == 0 {
		return yamlNames(names)
	}
	set := map[string]ClockSetting{}
	for _, c := range settings {
		set[c.Name] = c
	}
	return yamlMap(names, func(name string) (string, *yaml.Node) {
		c := set[name]
		return name, mapping{}.with("drift", yamlText(c.Drift)).with("index", yamlValues(c.Index)).with("initial", yamlInitial(c.Initial)).inline()
	})
}

func (c Channel) entry() (string, *yaml.Node) {
	m := mapping{}.with("kind", yamlText(cmp.Or(c.Kind, Binary))).with("index", yamlValues(c.Index)).with("urgent", yamlFlag(c.Urgent))
	return c.Name, m.shortened("kind", mapping.inline)
}

func (n MessageNetwork) entry() (string, *yaml.Node) {
	return n.Name, mapping{}.
		with("delay", yamlText(n.Delay)).
		with("loss", yamlText(n.Loss)).
		with("duplicates", yamlText(n.Duplicates)).
		with("order", yamlText(n.Order)).
		with("capacity", yamlText(n.Capacity)).
		with("messages", yamlMap(n.Messages, Message.entry)).
		block()
}

func (m Message) entry() (string, *yaml.Node) {
	var fields mapping
	for _, f := range m.Fields {
		fields = fields.with(f.entry())
	}
	return m.Name, fields.inline()
}

func (a Automaton) entry() (string, *yaml.Node) {
	return a.Name, mapping{}.
		with("for", yamlText(a.For)).
		with("priority", yamlNumber(a.Priority)).
		with("constants", yamlMap(a.Constants, Constant.entry)).
		with("types", yamlMap(a.Types, Type.entry)).
		with("clocks", yamlClocks(a.Clocks, a.ClockSettings)).
		with("variables", yamlMap(a.Variables, Variable.entry)).
		with("functions", yamlText(a.Functions)).
		with("initial", yamlText(a.Initial)).
		with("locations", yamlMap(a.Locations, Location.entry)).
		with("transitions", yamlList(a.Transitions, Transition.node)).
		block()
}

func (l Location) entry() (string, *yaml.Node) {
	return l.Name, mapping{}.
		with("invariant", yamlText(l.Invariant)).
		with("labels", yamlNames(l.Labels)).
		with("defers", yamlNames(l.Defers)).
		with("urgent", yamlFlag(l.Urgent)).
		with("committed", yamlFlag(l.Committed)).
		inline()
}

func (t Transition) node() *yaml.Node {
	return mapping{}.
		with("for", yamlText(t.For)).
		with("name", yamlText(t.Name)).
		with("from", yamlValues(t.From)).
		with("to", yamlText(t.To)).
		with("guard", yamlText(t.Guard)).
		with("send", yamlText(t.Send)).
		with("receive", yamlText(t.Receive)).
		with("do", yamlStatements(t.Do)).
		block()
}

func (p Property) entry() (string, *yaml.Node) {
	m := mapping{}.
		with("formula", yamlText(p.Formula)).
		with("reach", yamlText(p.Reach)).
		with("expect", yamlText(p.Expect)).
		with("bound", yamlNumber(p.Bound))
	return p.Name, m.withSettings(p).shortened("formula", mapping.block)
}
