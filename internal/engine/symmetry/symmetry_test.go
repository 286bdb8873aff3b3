package symmetry_test

import (
	"cmp"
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
  next: {range: 0..3}
  votes: {range: 0..3, index: 0..3}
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
	const sender = "      - {from: a, send: all}"
	for name, test := range map[string]struct{ transition, rest, formula, want string }{
		"equality with an index":   {transition: "guard: id == i", want: all},
		"an array by an index":     {transition: `guard: "id != 0 && flag[id]", do: "flag[i] = true"`, want: all},
		"an ordering":              {transition: "guard: id < i", want: none},
		"arithmetic":               {transition: "do: id = i % 3 + 1", want: none},
		"a clock bound":            {transition: "guard: x > id", want: none},
		"a literal index":          {transition: "guard: id == 2", want: "[[P[1] P[3]]]"},
		"a literal element":        {transition: `guard: "flag[3]", do: "flag[i] = true"`, want: "[[P[1] P[2]]]"},
		"receivers keep to theirs": {transition: "receive: all, do: x = 0", rest: sender, want: all},
		"the last receiver wins":   {transition: "receive: all, do: id = i", rest: sender, want: none},
		"a formula names one":      {transition: "do: x = 0", formula: "G (P[1].a -> F P[1].b)", want: "[[P[2] P[3]]]"},
		"a formula names a clock":  {transition: "do: x = 0", formula: "G P[2].x < 3", want: "[[P[1] P[3]]]"},
		"a formula names a value":  {transition: "do: x = 0", formula: "G id != 3", want: "[[P[1] P[2]]]"},
		"a symmetric formula": {
			transition: "do: x = 0", want: all,
			formula: "G forall (i in 1..3) forall (j in 1..3) (i < j -> !(P[i].b && P[j].b))",
		},
		"receivers add to the sender's element": {
			transition: `receive: all, do: "votes[id]++; votes[i] = 0"`, want: all,
			rest: `      - {from: a, send: all, do: id = i}`,
		},
		"the sender picks from an array that starts at 1": {
			transition: `receive: all, do: "flag[id] = true; flag[i] = false"`, want: all,
			rest: `      - {from: a, send: all, do: id = i}`,
		},
		"the sender may leave the index alone": {
			transition: `receive: all, do: "votes[id]++; votes[i] = 0"`, want: none,
			rest: `      - {from: a, send: all, do: "if sum == 0 { id = i }"}`,
		},
		"the sender takes the index back": {
			transition: `receive: all, do: "votes[id]++; votes[i] = 0"`, want: none,
			rest: `      - {from: a, send: all, do: "id = i; id = next"}`,
		},
		"a receiver changes the index": {
			transition: `receive: all, do: "votes[id]++; id = 0"`, want: none,
			rest: `      - {from: a, send: all, do: id = i}`,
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
			if got := names(p.Net, symmetry.NewFinder(p.Net).Find(p.Question.Formula)); got != test.want {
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
		} else if got := names(p.Net, symmetry.NewFinder(p.Net).Find()); got != want {
			t.Errorf("%s: got %s, want %s", function, got, want)
		}
	}
}

func TestTheImageOfARunIsARunThroughTheImagesOfItsStates(t *testing.T) {
	const count = 60
	mapped := 0
	for seed := range uint64(count) {
		s := random.Seeded(seed)
		net := fixture.Compile(t, s.Template(), "true").Net
		mapped += expectImages(t, net, symmetry.NewFinder(net).Find(), s)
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
		if s.Net.Variables[id].Role == model.Scratch {
			continue
		}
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

func TestFindFollowsASendersIndexIntoAnotherTemplateAndThroughACall(t *testing.T) {
	p := fixture.Compile(t, `types: {Id: 1..3}
networks: {net: {delay: 1..2, messages: {Ask: {ballot: 1..2}, Yes: }}}
functions: |
  func majority(votes [Id]bool) bool { return count (j in Id) votes[j] > 1 }
automata:
  P:
    for: i in 1..2
    variables: {got: {range: bool, index: Id}}
    locations: [a, b, c]
    transitions:
      - {from: a, to: b, do: send Ask(i) to Q}
      - {from: b, receive: Yes, do: "got[Yes.from] = true"}
      - {from: b, to: c, guard: majority(got)}
  Q:
    for: i in Id
    variables: {seen: 0..2}
    locations: [a]
    transitions: [{from: a, receive: Ask, guard: Ask.ballot > seen, do: "seen = Ask.ballot; send Yes to P[Ask.from]"}]
`, "G !(P[1].c && P[2].a)")
	groups := symmetry.NewFinder(p.Net).Find(p.Question.Formula)
	if got := names(p.Net, groups); got != "[[Q[1] Q[2] Q[3]]]" {
		t.Errorf("got %s", got)
	}
	expectImages(t, p.Net, groups, random.Seeded(1))
}

func TestFindFollowsMessagesLoopsAndNestedArrays(t *testing.T) {
	const text = `types: {Id: 1..3, Entry: {struct: {by: 0..3, seen: {range: bool, index: Id}}}}
variables: {id: 0..3, total: 0..9, knows: {range: bool, index: [Id, Id]}, log: {range: Entry, index: Id}}
networks: {net: {delay: 1..2, loss: %s, messages: {Ask: {term: 0..3}, Vote: {who: Id}, Beat: }}}
functions: |
  func anyKnows(who Id) bool {
    for j in Id { if knows[j][who] { return true } }
    return false
  }
  func forget() {
    for j in Id { if log[j].by != 0 { log[j].by = 0; if total > 0 { return } } }
  }
  func known(who Id) int {
    sum := 0
    for j in Id { if knows[j][who] { sum++ } }
    return sum
  }
automata:
  P:
    for: i in Id
    locations: [a]
    transitions:
      - {from: a, do: "id = i; knows[i][i] = true; send Ask(1) to P"}
      - {from: a, %s}
`
	const all, none = "[[P[1] P[2] P[3]]]", "[]"
	for name, test := range map[string]struct{ transition, loss, formula, want string }{
		"an answer to the sender":      {transition: `receive: Ask, do: "send Beat to P[Ask.from]"`, want: all},
		"an index in a message":        {transition: `receive: Ask, do: "send Vote(Ask.from) to P"`, want: all},
		"a receiver in a variable":     {transition: `do: "if id != 0 { send Beat to P[id] }"`, want: all},
		"an array over the senders":    {transition: `receive: Ask, do: "log[i].seen[Ask.from] = true; log[i].by = Ask.from"`, want: all},
		"two indices that a run picks": {transition: `guard: "id != 0 && log[id].by != 0 && knows[id][log[id].by]", do: "log[i].by = id"`, want: all},
		"a loop that clears":           {transition: `do: "for j in Id { knows[i][j] = false; knows[j][i] = false }"`, want: all},
		"a loop that returns":          {transition: `guard: anyKnows(i)`, want: all},
		"a loop that adds":             {transition: `guard: known(i) > 1`, formula: "G forall (j in Id) known(j) < 3", want: all},
		"a count":                      {transition: `do: "total = count (j in Id) knows[j][i]"`, want: all},
		"a loop whose last round wins": {transition: `do: "for j in Id { if knows[i][j] { id = j } }"`, want: none},
		"a loop that stops at the first": {
			transition: `do: "for j in Id { if !knows[i][j] { knows[i][j] = true; break } }"`, want: none,
		},
		"a loop that reads what it adds":  {transition: `do: "for j in Id { total++; knows[i][j] = total > 1 }"`, want: none},
		"a loop that adds and takes away": {transition: `do: "for j in Id { if knows[i][j] { total++ } else { total-- } }"`, want: none},
		"a loop that tests what it adds":  {transition: `do: "for j in Id { if total < 1 { total++; knows[i][j] = true } }"`, want: none},
		"a number beside an index":        {transition: `guard: "id != 0 && knows[id][total % 3 + 1]"`, want: none},
		"a loop that returns halfway":     {transition: `do: "log[i].by = id; forget()"`, want: none},
		"an order of senders":             {transition: `receive: Ask, guard: Ask.from > i`, want: none},
		"one lossy sender":                {transition: `receive: Ask`, loss: "from == 2", want: "[[P[1] P[3]]]"},
		"a formula names an event":        {transition: `name: go`, formula: "G !P[3].go", want: "[[P[1] P[2]]]"},
	} {
		t.Run(name, func(t *testing.T) {
			p := fixture.Compile(t, fmt.Sprintf(text, cmp.Or(test.loss, "true"), test.transition), cmp.Or(test.formula, "G total < 9"))
			groups := symmetry.NewFinder(p.Net).Find(p.Question.Formula)
			if got := names(p.Net, groups); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
			for seed := range uint64(5) {
				expectImages(t, p.Net, groups, random.Seeded(seed))
			}
		})
	}
}

func TestTheImageOfARunWithMessagesIsARun(t *testing.T) {
	expectImagesInRandom(t, 40, func(s random.Source) string { return s.Protocol().String() })
}

func TestTheImageOfARunWithVotersIsARun(t *testing.T) {
	expectImagesInRandom(t, 60, random.Source.Voters)
}

// expectImagesInRandom is expectImages for so many random networks, of which enough must be symmetric.
func expectImagesInRandom(t *testing.T, count int, yaml func(random.Source) string) {
	t.Helper()
	mapped := 0
	for seed := range uint64(count) {
		s := random.Seeded(seed)
		net := fixture.Compile(t, yaml(s), "true").Net
		mapped += expectImages(t, net, symmetry.NewFinder(net).Find(), s)
	}
	if mapped < count/5 {
		t.Errorf("only %d of %d networks had a symmetry and a run", mapped, count)
	}
}

// expectImages maps a random run by a permutation of each group, and returns how many had a step.
func expectImages(t *testing.T, net *model.Network, groups []*symmetry.Group, s random.Source) (mapped int) {
	t.Helper()
	for _, g := range groups {
		p, trace := g.NewPermutation(), s.Run(net, 8)
		if trace == nil {
			continue
		}
		p.Set([][]int{{1, 0}, {1, 2, 0}}[len(g.Members)-2])
		image, err := replay.Run(net, mapRun(p, trace.Run), mitl.Constant(true))
		if err != nil || !isImage(p, trace.Final, image.Final) {
			t.Fatalf("the image of %+v is wrong: %v", trace.Run, err)
		}
		mapped += min(len(trace.Frames)-1, 1)
	}
	return mapped
}

// The formula singles out ten instances in a row, and one in the middle of the others.
func TestManyInstancesTakeLittleWork(t *testing.T) {
	const yaml = "semantics: interleaved\nautomata:\n  P: {for: i in 1..200, locations: [a, b], transitions: [{from: a, to: b}]}\n"
	formula := "P[77].b"
	for i := 1; i <= 10; i++ {
		formula = fmt.Sprintf("P[%d].a == (%s)", i, formula)
	}
	q := fixture.Compile(t, yaml, formula)
	questions := 0
	finder := symmetry.NewFinder(q.Net)
	finder.GivesUp = func() bool { return true }
	if groups := finder.Find(q.Question.Formula); groups != nil {
		t.Errorf("it has given up, and found %d groups", len(groups))
	}
	finder.GivesUp = func() bool {
		questions++
		return false
	}
	for range 2 {
		groups := finder.Find(q.Question.Formula)
		if len(groups) == 0 || len(groups[len(groups)-1].Members) != 189 || questions > 60 {
			t.Errorf("got %q, after %d units of work", names(q.Net, groups), questions)
		}
	}
}
