package spec

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// marshal writes the network's declarations as YAML, below a comment with the notes.
func (n *Network) marshal(notes []string) ([]byte, error) {
	root := mapping{}.with("name", yamlText(n.Name))
	root = root.withSettings(Property{Semantics: n.Semantics, Edges: n.Edges, Liveness: n.Liveness, Sampling: n.Sampling, Constants: n.Constants}).
		with("variables", yamlMap(n.Variables, Variable.entry)).
		with("clocks", yamlNames(n.Clocks)).
		with("channels", yamlMap(n.Channels, Channel.entry)).
		with("signals", yamlNames(n.Signals)).
		with("assume", yamlList(n.Assume, yamlText)).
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

// mapping is keys and values in order. The functions below return nil for what is empty,
// and a mapping leaves those values out.
type mapping []*yaml.Node

func (m mapping) with(key string, value *yaml.Node) mapping {
	if value == nil {
		return m
	}
	return append(m, yamlText(key), value)
}

func (m mapping) block() *yaml.Node {
	if len(m) == 0 {
		return nil
	}
	return &yaml.Node{Kind: yaml.MappingNode, Content: m}
}

// inline writes m on one line.
func (m mapping) inline() *yaml.Node {
	if len(m) == 0 {
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null"}
	}
	return &yaml.Node{Kind: yaml.MappingNode, Content: m, Style: yaml.FlowStyle}
}

// shortened returns the value of the main key alone, if m has no other.
func (m mapping) shortened(main string, otherwise func(mapping) *yaml.Node) *yaml.Node {
	if len(m) == 2 && m[0].Value == main {
		return m[1]
	}
	return otherwise(m)
}

func yamlText[T ~string](text T) *yaml.Node {
	if text == "" {
		return nil
	}
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: string(text)}
	if n, err := strconv.Atoi(node.Value); err == nil && strconv.Itoa(n) == node.Value || text == "true" || text == "false" {
		node.Tag = ""
	}
	return node
}

func yamlFlag(set bool) *yaml.Node {
	if !set {
		return nil
	}
	return yamlText("true")
}

func yamlList[T any](items []T, write func(T) *yaml.Node) *yaml.Node {
	list := &yaml.Node{Kind: yaml.SequenceNode}
	for _, item := range items {
		if node := write(item); node != nil {
			list.Content = append(list.Content, node)
		}
	}
	if len(list.Content) == 0 {
		return nil
	}
	return list
}

func yamlNames[T ~string](names []T) *yaml.Node {
	list := yamlList(names, yamlText)
	if list != nil {
		list.Style = yaml.FlowStyle
	}
	return list
}

func yamlMap[T any](items []T, entry func(T) (string, *yaml.Node)) *yaml.Node {
	var m mapping
	for _, item := range items {
		m = m.with(entry(item))
	}
	return m.block()
}

func (m mapping) withSettings(p Property) mapping {
	m = m.with("semantics", yamlText(p.Semantics)).with("edges", yamlText(p.Edges)).with("liveness", yamlNames(p.Liveness))
	if sampling := (mapping{}).with("period", yamlText(p.Sampling.Period)).with("time", yamlText(p.Sampling.Time)); len(sampling) > 0 {
		m = m.with("sampling", sampling.shortened("period", mapping.inline))
	}
	return m.with("constants", yamlMap(p.Constants, func(c Constant) (string, *yaml.Node) { return c.Name, yamlText(c.Value) }))
}

func (v Variable) entry() (string, *yaml.Node) {
	return v.Name, mapping{}.with("range", yamlText(v.Range)).with("index", yamlText(v.Index)).with("initial", yamlText(v.Initial)).inline()
}

func (c Channel) entry() (string, *yaml.Node) {
	m := mapping{}.with("kind", yamlText(cmp.Or(c.Kind, Binary))).with("index", yamlText(c.Index)).with("urgent", yamlFlag(c.Urgent))
	return c.Name, m.shortened("kind", mapping.inline)
}

func (a Automaton) entry() (string, *yaml.Node) {
	return a.Name, mapping{}.
		with("for", yamlText(a.For)).
		with("clocks", yamlNames(a.Clocks)).
		with("variables", yamlMap(a.Variables, Variable.entry)).
		with("initial", yamlText(a.Initial)).
		with("locations", yamlMap(a.Locations, Location.entry)).
		with("transitions", yamlList(a.Transitions, Transition.node)).
		block()
}

func (l Location) entry() (string, *yaml.Node) {
	return l.Name, mapping{}.
		with("invariant", yamlText(l.Invariant)).
		with("labels", yamlNames(l.Labels)).
		with("urgent", yamlFlag(l.Urgent)).
		with("committed", yamlFlag(l.Committed)).
		inline()
}

func (t Transition) node() *yaml.Node {
	do := yamlText(t.Do)
	if strings.Contains(t.Do, "\n") {
		do = yamlList(strings.Split(t.Do, "\n"), yamlText)
	}
	return mapping{}.
		with("for", yamlText(t.For)).
		with("from", yamlText(t.From)).
		with("to", yamlText(t.To)).
		with("guard", yamlText(t.Guard)).
		with("send", yamlText(t.Send)).
		with("receive", yamlText(t.Receive)).
		with("do", do).
		block()
}

func (p Property) entry() (string, *yaml.Node) {
	m := mapping{}.with("formula", yamlText(p.Formula)).with("reach", yamlText(p.Reach)).with("expect", yamlText(p.Expect))
	if p.Bound > 0 {
		m = m.with("bound", yamlText(strconv.Itoa(p.Bound)))
	}
	return p.Name, m.withSettings(p).shortened("formula", mapping.block)
}
