package spec_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gopkg.in/yaml.v3"
)

// The reader and the schema describe one layout twice. These tests take the keys from each, and change
// every value of a model in many ways, so that neither can change without the other.

// everyMapping has each kind of mapping with all its keys. Little in it is used, so that most
// changes leave it valid.
const everyMapping = `
name: m
semantics: interleaved
edges: left-closed
liveness: none
sampling: {period: 1, time: mono-infinite}
constants: {N: 1}
types:
  R: {range: 0..1, index: 0..1}
  E: {enum: [e]}
  S: {struct: {f: {range: bool, index: 0..1}}}
variables: {v: {range: 0..1, index: 0..1, initial: 0, const: false}}
functions: "func f() bool { return true }"
clocks: [g]
channels: {c: {kind: binary, index: 0..1, urgent: false}}
priorities: [default]
signals: [s]
assume: ["true"]
automata:
  P:
    for: i in 1..1
    priority: 0
    constants: {K: 1}
    types: {L: 0..1}
    variables: {w: bool}
    functions: "func h() bool { return true }"
    clocks: {x: {index: 0..1}}
    initial: a
    locations: {a: {invariant: true, labels: [l], urgent: false, committed: false}}
    transitions:
      - {name: t, for: j in 1..1, from: a, to: a, guard: true, send: "c[0]", do: w = true}
properties:
  p:
    formula: "true"
    expect: holds
    bound: 1
    semantics: interleaved
    edges: left-closed
    liveness: [none]
    sampling: 1
    constants: {N: 1}
`

// everyOtherMapping has what does not go with sampling.
const everyOtherMapping = `
clocks: {x: {drift: 0.01}}
networks:
  net: {delay: 1..2, loss: false, duplicates: false, order: any, capacity: 1, messages: {M: {f: bool}}}
automata:
  P:
    locations: {a: {defers: [M]}}
    transitions: [{from: a, receive: M}]
properties: {q: {reach: P.a}}
`

// changes calls try with each model that differs from one in a single node.
func changes(t *testing.T, model string, replacements func(old *yaml.Node) []*yaml.Node, try func(path, text string)) {
	var root yaml.Node
	if err := yaml.Unmarshal([]byte(model), &root); err != nil {
		t.Fatal(err)
	}
	var visit func(n *yaml.Node, path string)
	visit = func(n *yaml.Node, path string) {
		n.Style &^= yaml.FlowStyle // inside braces, nothing would be written as empty text
		old := *n
		for _, replacement := range replacements(&old) {
			*n = *replacement
			try(path+": "+strings.TrimSpace(written(t, n)), written(t, &root))
		}
		*n = old
		for i, child := range n.Content {
			if n.Kind == yaml.SequenceNode {
				visit(child, path+"[]")
			} else if i%2 == 1 {
				visit(child, path+"."+n.Content[i-1].Value)
			}
		}
	}
	visit(root.Content[0], "")
}

func written(t *testing.T, n *yaml.Node) string {
	text, err := yaml.Marshal(n)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func scalar(text string, style yaml.Style) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: text, Style: style}
}

func mapping(content ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.MappingNode, Content: content}
}

func list(content ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.SequenceNode, Content: content}
}

// keysInSchema adds the keys of each mapping that allows no others.
func keysInSchema(part any, into map[string]bool) {
	switch part := part.(type) {
	case []any:
		for _, item := range part {
			keysInSchema(item, into)
		}
	case map[string]any:
		if keys, ok := part["properties"].(map[string]any); ok && part["additionalProperties"] == false {
			into[strings.Join(slices.Sorted(maps.Keys(keys)), ", ")] = true
		}
		for _, item := range part {
			keysInSchema(item, into)
		}
	}
}

func TestTheSchemaAndTheReaderHaveTheSameKeys(t *testing.T) {
	var schema any
	if err := json.Unmarshal([]byte(readFile(t, "../schema/tatest.schema.json")), &schema); err != nil {
		t.Fatal(err)
	}
	ofSchema, ofReader := map[string]bool{}, map[string]bool{}
	keysInSchema(schema, ofSchema)
	withStranger := func(old *yaml.Node) []*yaml.Node {
		if old.Kind != yaml.MappingNode {
			return nil
		}
		return []*yaml.Node{mapping(append(slices.Clip(old.Content), scalar("zzzzzzzz", 0), scalar("1", 0))...)}
	}
	listed := regexp.MustCompile(`the keys here are (.*)`)
	check := schemaChecker(t)
	for _, model := range []string{everyMapping, everyOtherMapping} {
		changes(t, model, withStranger, func(path, text string) {
			_, err := load(text)
			if keys := listed.FindStringSubmatch(fmt.Sprint(err)); keys != nil {
				ofReader[keys[1]] = true
				if check(text) == nil {
					t.Errorf("only the schema takes %s", path)
				}
			}
		})
	}
	if diff := cmp.Diff(ofReader, ofSchema); diff != "" {
		t.Errorf("-reader +schema:\n%s", diff)
	}
}

// reshapings returns other shapes and other spellings of a value.
func reshapings(old *yaml.Node) []*yaml.Node {
	all := []*yaml.Node{list(), mapping(), list(old), mapping(scalar("k", 0), old)}
	for _, text := range []string{"", "1", "1.5", "True", "no", "word"} {
		all = append(all, scalar(text, 0))
	}
	switch old.Kind {
	case yaml.ScalarNode:
		respelt := strings.ToUpper(strings.ReplaceAll(old.Value, "-", "_"))
		all = append(all, scalar(old.Value, yaml.DoubleQuotedStyle), scalar(respelt, yaml.DoubleQuotedStyle))
	case yaml.SequenceNode:
		all = append(all, old.Content[0])
	case yaml.MappingNode:
		for i := 0; i < len(old.Content); i += 2 {
			all = append(all, old.Content[i+1], mapping(slices.Concat(old.Content[:i], old.Content[i+2:])...))
		}
	}
	return all
}

// ofLayout matches the mistakes that a schema can see. It cannot see inside an expression, or whether
// a name is declared.
var ofLayout = regexp.MustCompile(`expected (a |nothing|true or false).*, not .*|unknown (key|semantics|edges|liveness|order|kind|time|verdict).*|` +
	`has no (period|delay|messages|locations).*|needs one of.*|asks nothing|the model is empty`)

func TestTheSchemaAndTheReaderTakeTheSameValues(t *testing.T) {
	check := schemaChecker(t)
	for _, model := range []string{everyMapping, everyOtherMapping} {
		mustLoad(t, model)
		changes(t, model, reshapings, func(path, text string) {
			_, err := load(text)
			switch valid := check(text) == nil; {
			case err == nil && !valid:
				t.Errorf("only the reader takes %s", path)
			case err != nil && valid && ofLayout.MatchString(err.Error()):
				t.Errorf("only the schema takes %s; the reader says: %s", path, ofLayout.FindString(err.Error()))
			}
		})
	}
}
