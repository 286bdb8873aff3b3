package slice_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/convert"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/slice"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

var seeds = flag.Int("seeds", 400, "how many random models to slice")

// writer makes up code over a few variables. None of it can fault.
type writer struct {
	*rand.Rand
	locals    []string
	functions int
}

func (w *writer) pick(options ...string) string { return options[w.IntN(len(options))] }

func (w *writer) variable(depth int) string {
	if w.IntN(6) == 0 {
		return fmt.Sprintf("%s[(%s) & 1]", w.pick("row", "mrow"), w.value(depth-1))
	}
	return w.pick(append([]string{"a", "b", "c", "d", "e", "m", "n", "s.plain", "s.odd"}, w.locals...)...)
}

func (w *writer) value(depth int) string {
	switch n := w.IntN(12); {
	case depth <= 0 || n < 2:
		return fmt.Sprint(w.IntN(4))
	case n < 6:
		return w.variable(depth)
	case n < 9:
		return fmt.Sprintf("(%s %s %s)", w.value(depth-1), w.pick("^", "<", "&&", "||", "imply", "|"), w.value(depth-1))
	case n == 9:
		return fmt.Sprintf("(%s ? %s : %s)", w.value(depth-1), w.value(depth-1), w.value(depth-1))
	}
	return "(" + w.action(depth-1) + ")"
}

func (w *writer) action(depth int) string {
	if w.functions > 0 && w.IntN(3) == 0 {
		return fmt.Sprintf("f%d(%s, %s)", w.IntN(w.functions), w.value(depth), w.pick("a", "b", "e"))
	}
	return fmt.Sprintf("%s %s %s", w.variable(depth), w.pick("=", "^="), w.value(depth))
}

func (w *writer) statement(depth int) string {
	switch n := w.IntN(8); {
	case depth == 0 || n < 3:
		return w.action(1) + ";"
	case n < 5:
		return fmt.Sprintf("if (%s) { %s } else { %s }", w.value(2), w.statement(depth-1), w.statement(depth-1))
	case n == 5:
		return fmt.Sprintf("if (%s) return %s;", w.value(1), w.value(1))
	case n == 6:
		return fmt.Sprintf("for (i : int[0,1]) { %s %s }", w.statement(depth-1), w.statement(depth-1))
	}
	return fmt.Sprintf("{ int k; while (k < 2 && %s) { k++; %s } }", w.value(1), w.statement(depth-1))
}

// model has a %[1]s for the type of the variables that may go.
func (w *writer) model() string {
	text := "int a = 1, b, c = 2, d, e = 3, row[2]; %[1]s m = 1, n, mrow[2]; struct { %[1]s odd; int plain; } s = {2, 1};\n"
	for range 2 {
		w.locals = []string{"v", "r"}
		first := w.value(1)
		w.locals = append(w.locals, "t")
		text += fmt.Sprintf("int f%d(int v, int &r) { int t = %s; %s return %s; }\n", w.functions, first, w.statement(2), w.value(1))
		w.functions++
	}
	w.locals = nil
	return text + fmt.Sprintf("process P() { state l; init l; trans l -> l { guard %s; assign %s; }, -> l { assign %s; }, -> l { assign %s; }; } system P;",
		w.pick("a", "c", "m", "true"), w.action(2), w.action(2), w.value(3))
}

func build(text string, sliced bool) (*model.Network, error) {
	file, err := uppaal.Read("m.xta", text)
	if err == nil && sliced {
		file, err = slice.Model(file, slice.Questions{})
	}
	if err != nil {
		return nil, err
	}
	built, err := elab.Build(file, elab.Options{})
	if err != nil {
		return nil, fmt.Errorf("after slicing: %s", err.Error()) // not a Refusal, even if err is
	}
	_, err = convert.Translate(file, built)
	return built.Net, err
}

// history takes some transitions, and lists the values of the guards and of each variable along the way.
func history(t *testing.T, net *model.Network, seed uint64) map[string]string {
	t.Helper()
	m := model.Machine{Net: net}
	for _, v := range net.Variables {
		m.Values = append(m.Values, v.Initial)
	}
	values := map[string]string{}
	random := rand.New(rand.NewPCG(seed, 1))
	for range 12 {
		move := net.Automata[0].Transitions[random.IntN(3)]
		open, err := m.Eval(move.Guard[0].If)
		if _, fault := m.Eval(move.Do); err != nil || fault != nil {
			t.Fatal(err, fault)
		}
		values["the guards"] += fmt.Sprint(open)
		for id, v := range net.Variables {
			if v.Role == model.Stored {
				values[v.Name] += fmt.Sprint(m.Values[id])
			}
		}
	}
	return values
}

// What stays of a model must take the same values as in the whole one, where all variables are plain integers.
func TestWhatStaysBehavesAsInTheWholeModel(t *testing.T) {
	smaller := map[string]int{}
	for seed := range uint64(*seeds) {
		text := (&writer{Rand: rand.New(rand.NewPCG(seed, 0))}).model()
		whole, err := build(fmt.Sprintf(text, "int"), false)
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		want := history(t, whole, seed)
		for _, typ := range []string{"meta int", "double"} {
			text := fmt.Sprintf(text, typ)
			net, err := build(text, true)
			if typ == "double" && errors.As(err, &source.Refusal{}) {
				continue
			}
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, text)
			}
			got := history(t, net, seed)
			for name, values := range want {
				mayGo := typ == "double" && name != "the guards" || strings.ContainsRune("mn", rune(name[0]))
				if got[name] != values && (got[name] != "" || !mayGo) {
					t.Fatalf("seed %d: %s goes through %q, and not %q, in\n%s", seed, name, got[name], values, text)
				}
			}
			if len(got) < len(want) {
				smaller[typ]++
			}
		}
	}
	if smaller["meta int"] < *seeds/4 || smaller["double"] < *seeds/4 {
		t.Errorf("too few of %d models lose anything: %v", *seeds, smaller)
	}
}
