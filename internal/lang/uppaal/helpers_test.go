package uppaal_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/slice"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// oneEdge is a model whose only edge has these labels.
func oneEdge(declarations, labels string) string {
	return fmt.Sprintf("%s\nprocess P() { state a, b; init a; trans a -> b { %s }; }\nsystem P;", declarations, labels)
}

func load(name, text string, constants map[string]string) (*elab.Model, error) {
	file, err := uppaal.Read(name, text)
	if err != nil {
		return nil, err
	}
	file, err = slice.Model(file, slice.Questions{})
	if err != nil {
		return nil, err
	}
	values := map[string]*ast.Expr{}
	for name, value := range constants {
		values[name] = uppaal.ParseValue("the value set for "+name, value)
	}
	return elab.Build(file, elab.Options{Constants: values})
}

func flatten(t testing.TB, text string) *model.Network {
	t.Helper()
	return build(t, text).Net
}

func build(t testing.TB, text string) *elab.Model {
	t.Helper()
	imported, err := load("m.xta", text, nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return imported
}

// machine is in the initial state, with nonsense in the scratch variables to show up any that is
// read before it is written.
func machine(net *model.Network) *model.Machine {
	m := &model.Machine{Net: net}
	for _, a := range net.Automata {
		m.Locations = append(m.Locations, a.Initial)
	}
	for _, v := range net.Variables {
		if v.Role == model.Scratch {
			v.Initial = 987654321
		}
		m.Values = append(m.Values, v.Initial)
	}
	return m
}

// run takes the first edge, and lists what it changes, or else its fault.
func run(net *model.Network) string {
	m := machine(net)
	var changes []string
	m.OnSetClock = func(id model.ClockID, to exact.Number) {
		changes = append(changes, fmt.Sprintf("%s=%s", net.Clocks[id].Name, to))
	}
	if _, err := m.Eval(net.Automata[0].Transitions[0].Do); err != nil {
		return "fault: " + err.Error()
	}
	for id, v := range net.Variables {
		if v.Role == model.Stored && m.Values[id] != v.Initial {
			changes = append(changes, fmt.Sprintf("%s=%d", v.Name, m.Values[id]))
		}
	}
	slices.Sort(changes)
	return strings.Join(changes, " ")
}

func spell(t *testing.T, m *model.Machine, c model.Comparison) string {
	t.Helper()
	bound, err := m.Length(c.Bound)
	if err != nil {
		t.Fatal(err)
	}
	clocks := m.Net.Clocks[c.Clock].Name
	if c.Minus != model.NoClock {
		clocks += "-" + m.Net.Clocks[c.Minus].Name
	}
	return clocks + c.Op.String() + bound.String()
}

func holds(t *testing.T, m *model.Machine, e model.Expr) bool {
	t.Helper()
	value, err := m.Eval(e)
	if err != nil {
		t.Fatal(err)
	}
	return value != 0
}

func expectError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error\n\t%v\nwant one with\n\t%s", err, want)
	}
}
