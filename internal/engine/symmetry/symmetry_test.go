package symmetry_test

import (
	"fmt"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/spec"
)

func names(net *model.Network, groups []*symmetry.Group) string {
	var all [][]string
	for _, g := range groups {
		var members []string
		for _, m := range g.Members {
			name := ""
			for _, a := range m.Automata {
				name += net.Automata[a].Name
			}
			members = append(members, name)
		}
		all = append(all, members)
	}
	return fmt.Sprint(all)
}

const template = `semantics: interleaved
variables:
  id: {range: 0..3}
  sum: {range: 0..9}
  flag: {range: bool, index: 1..3}
channels:
  all: broadcast
  own: {kind: binary, index: 1..3}
automata:
  P:
    for: i in 1..3
    clocks: [x]
    locations: [a, b]
    transitions:
      - {from: b, to: a, do: id = i}
      - {from: a, to: b, %s}
%s`

func TestFind(t *testing.T) {
	const all, none = "[[P[1] P[2] P[3]]]", "[]"
	for name, test := range map[string]struct{ transition, rest, formula, want string }{
		"equality with an index":   {transition: "guard: id == i", want: all},
		"an array by an index":     {transition: `guard: "id != 0 && flag[id]", do: "flag[i] = true"`, want: all},
		"an ordering":              {transition: "guard: id < i", want: none},
		"arithmetic":               {transition: "do: id = i % 3 + 1", want: none},
		"a clock bound":            {transition: "guard: x > id", want: none},
		"a literal index":          {transition: "guard: id == 2", want: "[[P[1] P[3]]]"},
		"a literal element":        {transition: `guard: "flag[3]", do: "flag[i] = true"`, want: "[[P[1] P[2]]]"},
		"receivers keep to theirs": {transition: "receive: all, do: x = 0", want: all},
		"the last receiver wins":   {transition: "receive: all, do: id = i", want: none},
		"a formula names one":      {transition: "do: x = 0", formula: "G (P[1].a -> F P[1].b)", want: "[[P[2] P[3]]]"},
		"a formula names a clock":  {transition: "do: x = 0", formula: "G P[2].x < 3", want: "[[P[1] P[3]]]"},
		"a formula names a value":  {transition: "do: x = 0", formula: "G id != 3", want: "[[P[1] P[2]]]"},
		"a symmetric formula": {
			transition: "do: x = 0", want: all,
			formula: "G forall (i in 1..3) forall (j in 1..3) (i < j -> !(P[i].b && P[j].b))",
		},
		"instances in pairs": {
			transition: `send: "own[i]"`, want: "[[P[1]Q[1] P[2]Q[2] P[3]Q[3]]]",
			rest: `  Q: {for: i in 1..3, locations: [a], transitions: [{from: a, to: a, receive: "own[i]"}]}`,
		},
		"an index that only a server keeps": {
			transition: `send: "own[i]"`, want: all,
			rest: `  S: {variables: {last: {range: 0..3}}, locations: [a], transitions: [{for: j in 1..3, from: a, to: a, receive: "own[j]", do: last = j}]}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			if test.formula == "" {
				test.formula = "G sum == 0"
			}
			p := fixture.Compile(t, fmt.Sprintf(template, test.transition, test.rest), test.formula)
			if got := names(p.Net, symmetry.Find(p.Net, p.Question.Formula)); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
		})
	}
}

func TestFindLooksInsideFunctions(t *testing.T) {
	const text = `typedef int[1,3] pid;
int[0,3] id;
int[0,9] n;
process P(const pid i) {
  %s
  state a; init a;
  trans a -> a { guard id == 0 || id == i; assign f(); };
}
system P;`
	for function, want := range map[string]string{
		"void f() { while (n < 2) n++; if (id == i) { id = 0; return; } id = i; }": "[[P(1) P(2) P(3)]]",
		"int g() { return n > 0 ? id : i; } void f() { id = g(); }":                "[[P(1) P(2) P(3)]]",
		"int g() { return id; } void f() { id = i; n = g() + 1; }":                 "[]",
		"void f() { n = (id = i) + 1; }":                                           "[]",
	} {
		n, err := spec.LoadFS(fstest.MapFS{"m.xta": {Data: fmt.Appendf(nil, text, function)}}, "m.xta")
		if err != nil {
			t.Fatal(err)
		}
		if p, err := n.Compile(query.Request{Formula: "true"}); err != nil {
			t.Fatal(err)
		} else if got := names(p.Net, symmetry.Find(p.Net)); got != want {
			t.Errorf("%s: got %s, want %s", function, got, want)
		}
	}
}

func TestTheImageOfARunIsARunThroughTheImagesOfItsStates(t *testing.T) {
	const count = 60
	mapped := 0
	for seed := range uint64(count) {
		s := random.Seeded(seed)
		yaml := s.Template()
		net := fixture.Compile(t, yaml, "true").Net
		for _, g := range symmetry.Find(net) {
			p, trace := g.NewPermutation(), s.Run(net, 5)
			if p.Set([][]int{{1, 0}, {1, 2, 0}}[len(g.Members)-2]); trace == nil {
				continue
			}
			image, err := replay.Run(net, mapRun(p, trace.Run), mitl.Constant(true))
			if err != nil || !isImage(p, trace.Final, image.Final) {
				t.Fatalf("seed %d: the image of %+v is wrong: %v\n%s", seed, trace.Run, err, yaml)
			}
			mapped += min(len(trace.Frames)-1, 1)
		}
	}
	if mapped < count/3 {
		t.Errorf("only %d of %d networks had a symmetry and a run", mapped, count)
	}
}

func mapRun(p *symmetry.Permutation, run *model.Run) *model.Run {
	image := &model.Run{End: run.End}
	for _, step := range run.Steps {
		step.Moves = slices.Clone(step.Moves)
		for i, m := range step.Moves {
			step.Moves[i] = p.Move(m)
		}
		if len(step.Moves) > 1 {
			slices.SortFunc(step.Moves[1:], func(a, b model.Move) int { return a.Automaton - b.Automaton })
		}
		image.Steps = append(image.Steps, step)
	}
	return image
}

func isImage(p *symmetry.Permutation, s, image replay.State) bool {
	same := true
	for a, l := range s.Locations {
		same = same && image.Locations[p.Automata[a]] == l
	}
	for id, value := range s.Values {
		same = same && image.Values[p.Variables[id]] == p.Value(model.VarID(id), value)
		test := model.Apply(model.Equal, model.Var(id), model.Const(value))
		renamed, ok := p.Expr(test)
		holds, _ := image.Eval(renamed)
		same = same && ok && holds == 1
	}
	for id, value := range s.Clocks {
		same = same && image.Clocks[p.Clocks[id]].Equal(value)
	}
	return same
}
