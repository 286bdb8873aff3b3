package tack_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/tack"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

const bus = `chan call, spare; int turn{1,2,3}=2;
process Bus { clock x; int load{0,5}=0; state idle, in_use { x < 4 }; init idle;
  trans idle -> in_use { guard turn == 2, x > 1; sync call@; assign x := 0, load := 5; },
             -> idle { sync poll&; },
        in_use -> idle { sync done?; }; }
process Node_1 { state on; init on; trans on -> on { sync call#; }, -> on { sync poll*; }, -> on { sync done!; }; }
system Bus, Node_1;`

func read(text string) (*ast.File, error) {
	file, err := uppaal.Read("bus.ta", text)
	if err != nil {
		return nil, err
	}
	return file, tack.Adopt(file)
}

// ask returns each formula of a file in our own notation.
func ask(model, formulas string) (texts []string, err error) {
	file, err := read(model)
	if err != nil {
		return nil, err
	}
	queries, err := tack.ReadFormulas("f.mitli", formulas)
	if err != nil {
		return nil, err
	}
	m, err := elab.Build(file, elab.Options{})
	if err != nil {
		return nil, err
	}
	for _, written := range queries {
		q, err := m.Query(written)
		if err != nil {
			return nil, err
		}
		texts = append(texts, q.Formula.String())
	}
	return texts, nil
}

func TestModel(t *testing.T) {
	file, err := read(bus)
	if err != nil {
		t.Fatal(err)
	}
	imported, err := elab.Build(file, elab.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net := imported.Net
	got := fmt.Sprint(net.Semantics, net.Edges, net.Liveness)
	for _, c := range net.Channels {
		got += fmt.Sprintf(" %s:%s", c.Name, c.Kind)
	}
	for _, v := range net.Variables {
		got += fmt.Sprintf(" %s:%d..%d=%d", v.Name, v.Min, v.Max, v.Initial)
	}
	const want = "simultaneous right-closed [weak-transition] call:broadcast poll:multicast done:binary turn:1..3=2 Bus.load:0..5=0"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

var formulas = map[string]string{
	"(G_i+ 0 (-> (Bus_idle) (F_ee 0 3 (Bus_in_use)))))))": "G (Bus.idle -> F(0,3) Bus.in_use)",
	"G_e+ 2 (F_ie 1 4 (turn == 2)) # a comment":           "G(2,inf) F[1,4) turn == 2",
	"P_ei 0 1 (H_ii 1 2 (Bus.load>0))":                    "O(0,1] H[1,2] Bus.load > 0",
	"&& (Node_1_on) (! (false)) (|| (Bus_x == 1))":        "Node_1.on && !false && (Bus.x >= 1 && Bus.x <= 1)",
	"(U (Bus_idle) (true))":                               "Bus.idle U(0,inf) true",
	"R ((Bus_idle) (Node_1_on))":                          "Bus.idle R(0,inf) Node_1.on",
	"<-> (S (Bus_idle Node_1_on)) (T (true) (Bus_idle))":  "Bus.idle S(0,inf) Node_1.on <-> !(!true S(0,inf) !Bus.idle)",
	"(∧ (turn ≤ 2) (¬ (turn ≠ 1)))":                       "turn <= 2 && !(turn != 1)",
	"(Bus_idle)\n/* next */\n(Node_1_on)":                 "Bus.idle; Node_1.on",
}

func TestFormulas(t *testing.T) {
	for text, want := range formulas {
		if got, err := ask(bus, text); err != nil || strings.Join(got, "; ") != want {
			t.Errorf("%s gives %q (%v), want %s", text, got, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct{ from, to, formula, want string }{
		{"call#", "call!", "", "bus.ta:6:59: template Node_1, sync of on -> on: call is a binary channel here, and a broadcast one before"},
		{"load := 5", "load := 4", "", "the set of load has gaps"},
		{"load := 5", "load++", "", "the set of load has gaps"},
		{"init idle", "commit idle; init idle", "", "TACK does not have an urgent or committed location"},
		{"", "", "(G_i+ 0\n  (Bus_idel))", `f.mitli:2:4: the model has no location, variable or clock Bus_idel; did you mean "Bus_idle"?`},
		{"spare;", "spare; int Bus_idle;", "(Bus_idle)", "Bus_idle could be Bus.idle or Bus_idle"},
		{"", "", "(turn)", "turn is a number; compare it"},
		{"", "", "(F_ii 3 3 (true))", "the interval [3,3] is empty, negative or a single point"},
		{"", "", "(Bus_idle && Node_1_on)", "TACK writes the operator first"},
		{"", "", "(&& (Bus_idle)) (Node_1_on))", "expected the end of the formula"},
		{"", "", "(G_i+ 0 (Bus_idle)", `the formula ends too soon; add ")"`},
		{"", "", strings.Repeat("(", 1000), "nested more than 500 deep"},
	} {
		if _, err := ask(strings.Replace(bus, c.from, c.to, 1), c.formula); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func FuzzTACK(f *testing.F) {
	for text := range formulas {
		f.Add(bus, text)
	}
	f.Fuzz(func(t *testing.T, model, formula string) {
		if _, err := ask(model, formula); err != nil {
			if mistake := (*source.Error)(nil); !errors.As(err, &mistake) || mistake.Pos.File == "" {
				t.Errorf("an error without a place: %v", err)
			}
		}
	})
}
