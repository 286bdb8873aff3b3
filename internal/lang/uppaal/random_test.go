package uppaal_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A random program is written twice, as Uppaal text and as Go closures. The closures know nothing
// of folding, unrolling, the removal of returns or the sharing of scratch variables.
type (
	activation struct {
		g      *[4]int
		names  map[string]*int
		result *int
	}
	term struct {
		text  string
		value func(*activation) int
	}
	action struct {
		text string
		run  func(*activation)
	}
	generator struct {
		*rand.Rand
		functions []action
		loops     int
	}
)

var writable = []string{"a", "b", "r", "v"}

func (g *generator) term(names []string, depth int) term {
	switch kind := g.IntN(3 + 4*min(depth, 1)); {
	case kind == 0:
		n := g.IntN(10)
		return term{fmt.Sprint(n), func(*activation) int { return n }}
	case kind <= 2:
		name := names[g.IntN(len(names))]
		return term{name, func(a *activation) int { return *a.names[name] }}
	case kind == 3:
		i := g.term(names, depth-1)
		return term{"g[" + i.text + " % 4]", func(a *activation) int { at := i.value(a) % 4; return a.g[at] }}
	case kind == 4 || len(g.functions) == 0:
		x, y := g.term(names, depth-1), g.term(names, depth-1)
		return term{"((" + x.text + " * 3 + " + y.text + ") % 10)", func(a *activation) int { return (x.value(a)*3 + y.value(a)) % 10 }}
	}
	return g.call(g.IntN(len(g.functions)), names, depth)
}

func (g *generator) call(f int, names []string, depth int) term {
	x, y, body := g.term(names, depth-1), g.term(names, depth-1), g.functions[f]
	ref, locate := g.target(names, 0)
	return term{fmt.Sprintf("f%d(%s, %s, %s)", f, x.text, y.text, ref), func(caller *activation) int {
		a, b, v := x.value(caller), y.value(caller), 1
		callee := &activation{g: caller.g, names: map[string]*int{"a": &a, "b": &b, "r": locate(caller), "v": &v}}
		body.run(callee)
		return *callee.result
	}}
}

func (g *generator) target(names []string, depth int) (string, func(*activation) *int) {
	if name := names[g.IntN(len(names))]; slices.Contains(writable, name) && g.IntN(3) > 0 {
		return name, func(a *activation) *int { return a.names[name] }
	}
	i := g.term(names, depth)
	return "g[" + i.text + " % 4]", func(a *activation) *int { return &a.g[i.value(a)%4] }
}

func (g *generator) action(names []string, depth int) action {
	x := g.term(names, 2)
	switch g.IntN(3 + 4*min(depth, 1)) {
	case 0:
		return g.result(x)
	case 1:
		target, locate := g.target(names, 1)
		return action{target + " = " + x.text + ";", func(a *activation) { at := locate(a); *at = x.value(a) }}
	case 2:
		target, locate := g.target(names, 1)
		return action{target + " ^= " + x.text + ";", func(a *activation) { at := locate(a); value := x.value(a); *at ^= value }}
	case 3, 4:
		then, otherwise := g.action(names, depth-1), action{"", func(*activation) {}}
		if g.IntN(2) == 0 {
			otherwise = g.action(names, depth-1)
		}
		return action{fmt.Sprintf("if (%s < 4) { %s } else { %s }", x.text, then.text, otherwise.text), func(a *activation) {
			map[bool]action{true: then, false: otherwise}[x.value(a) < 4].run(a)
		}}
	case 5:
		return g.loop(names, depth)
	}
	return both(g.action(names, depth-1), g.action(names, depth-1))
}

func (g *generator) loop(names []string, depth int) action {
	g.loops++
	name := fmt.Sprint("i", g.loops)
	body := g.action(append(slices.Clip(names), name), depth-1)
	head := []string{"for (I : int[0,1])", "for (int I = 0; I < 2; I++)", "for (I : int[0,300]) if (I < 2)"}[g.IntN(3)]
	return action{strings.ReplaceAll(head, "I", name) + " { " + body.text + " }", func(a *activation) {
		for i := 0; i < 2 && a.result == nil; i++ {
			a.names[name] = &i
			body.run(a)
		}
	}}
}

func (g *generator) result(x term) action {
	return action{"return " + x.text + ";", func(a *activation) { value := x.value(a); a.result = &value }}
}

func both(first, second action) action {
	return action{first.text + " " + second.text, func(a *activation) {
		if first.run(a); a.result == nil {
			second.run(a)
		}
	}}
}

func TestInliningAgreesWithPlainEvaluation(t *testing.T) {
	for seed := range uint64(600) {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
		declarations := "int g[4] = {3, 1, 4, 2}, v = 5, result = -1;\n"
		for f := range 2 + int(seed%10/9) {
			body := both(both(g.action(writable, 2), g.action(writable, 1)), g.result(g.term(writable, 1)))
			declarations += fmt.Sprintf("int f%d(int a, int b, int &r) { int v = 1; %s }\n", f, body.text)
			g.functions = append(g.functions, body)
		}
		call := g.call(len(g.functions)-1, []string{"v"}, 2)
		text := oneEdge(declarations, "assign result = "+call.text+";")

		v, globals := 5, [4]int{3, 1, 4, 2}
		result := call.value(&activation{g: &globals, names: map[string]*int{"v": &v}})
		want := append(globals[:], v, result)

		if seed%10 == 0 || *slow > 0 {
			expectConverts(t, text)
		}
		m := machine(flatten(t, text))
		_, err := m.Eval(m.Net.Automata[0].Transitions[0].Do)
		if got := m.Values[:len(want)]; err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d: got %v (%v), want %v\n%s", seed, got, err, want, text)
		}
	}
}
