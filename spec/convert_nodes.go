package spec

import (
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/lang/native"
)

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

func yamlNumber(n int) *yaml.Node {
	if n == 0 {
		return nil
	}
	return yamlText(strconv.Itoa(n))
}

// yamlStatements writes several lines as a list, unless some are indented or empty.
func yamlStatements(text string) *yaml.Node {
	lines := strings.Split(text, "\n")
	if len(lines) == 1 || slices.ContainsFunc(lines, func(line string) bool { return line == "" || line != strings.TrimSpace(line) }) {
		return yamlText(text)
	}
	return yamlList(lines, yamlText)
}

// yamlValues writes a text as a list, if it has several values with commas between them.
func yamlValues(text string) *yaml.Node {
	if values := splitValues(text); len(values) > 1 {
		return yamlNames(values)
	}
	return yamlText(text)
}

// longestInline is how many bytes an initial value may have before its rows get a line each.
const longestInline = 60

// yamlInitial writes initial values as the lists and mappings that the reader makes this text of.
func yamlInitial(text string) *yaml.Node {
	list := yamlList(splitValues(text), yamlComposite)
	switch {
	case list == nil:
		return nil
	case len(list.Content) == 1 && list.Content[0].Kind != yaml.SequenceNode:
		return list.Content[0]
	case len(text) <= longestInline || list.Content[0].Kind == yaml.ScalarNode:
		list.Style = yaml.FlowStyle
	}
	return list
}

// yamlComposite writes {1, 2} as a list, and {a: 1, b: 2} as a mapping.
func yamlComposite(text string) *yaml.Node {
	inside, opens := strings.CutPrefix(text, "{")
	inside, closes := strings.CutSuffix(inside, "}")
	if !opens || !closes || inside == "" {
		return yamlText(text)
	}
	values := splitValues(inside)
	var fields mapping
	for _, value := range values {
		if name, rest, _ := strings.Cut(value, ": "); native.IsName(name) && rest != "" {
			fields = fields.with(name, yamlComposite(rest))
		}
	}
	if len(fields) == 2*len(values) {
		return fields.inline()
	}
	list := yamlList(values, yamlComposite)
	list.Style = yaml.FlowStyle
	return list
}

// splitValues cuts a text at each ", " that is outside brackets and has something on both sides.
func splitValues(text string) (values []string) {
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case depth == 0 && i > start && i+2 < len(text) && text[i:i+2] == ", ":
			values = append(values, text[start:i])
			start = i + 2
		}
	}
	return append(values, text[start:])
}
