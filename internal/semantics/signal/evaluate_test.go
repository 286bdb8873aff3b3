package signal_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

func cut(time int64, index int) signal.Cut { return signal.Cut{Time: exact.Int(time), Index: index} }

// behaviour has p on [1,2), and q only in the middle one of three states at time 3. It ends with time 4.
func behaviour(period int64) *signal.Signal {
	return &signal.Signal{
		Leaf: func(leaf *mitl.Formula) signal.Set {
			if leaf.Text == "p" {
				return signal.Set{{From: cut(1, 0), To: cut(2, 0)}}
			}
			return signal.Set{{From: cut(3, 1), To: cut(3, 2)}}
		},
		Crowds: []signal.Crowd{{Time: exact.Int(3), States: 3}},
		End:    cut(4, signal.After),
		Period: exact.Int(period),
	}
}

func TestTruthOnAPrefixAndOnALoop(t *testing.T) {
	net := &model.Network{
		Variables: []model.Variable{{Max: 1, Bool: true}, {Max: 1, Bool: true}},
		Names:     model.Scope{"p": model.Value{Expr: model.Var(0), Bool: true}, "q": model.Value{Expr: model.Var(1), Bool: true}},
	}
	const open, yes, no = signal.Open, signal.True, signal.False
	for text, want := range map[string][2]signal.Truth{
		"F[0,1] p":                   {yes, yes},
		"F[0,1) p":                   {no, no},
		"F[2,2] p":                   {no, no},
		"F[5,5] p":                   {open, yes},
		"!p U p":                     {yes, yes},
		"F H[0,5] p":                 {open, no}, // H must have time to forget the prefix
		"G F q":                      {open, yes},
		"G (p -> F(1,2] q)":          {open, yes},
		"G (p -> F(1,2) q)":          {no, no},
		"F G[1,3] (!p && !q)":        {open, no}, // the end of the unrolling is no witness
		"F (!q && (false U q))":      {yes, yes}, // nothing lies between two states of one instant
		"F (!q && O[0,0] q)":         {yes, yes},
		"F[0,3] (q && O(0,1) q)":     {no, no},
		"G[3,3] q":                   {no, no},
		"G (q -> O(1,2] p)":          {open, yes},
		"G (q -> (!p S p))":          {no, no}, // p has no last position, so some p is always between
		"F[100,101) (p || O[0,0] q)": {open, no},
		"H[1,2] false":               {yes, yes}, // the past starts at 0
	} {
		f, err := elab.Over(net, elab.Options{}).Question(native.Text{Value: text})
		if err != nil {
			t.Fatal(err)
		}
		for i, period := range []int64{0, 4} {
			if e, err := signal.Evaluate(f, behaviour(period)); err != nil || e.Truth() != want[i] {
				t.Errorf("%s with period %d: got %s, %v; want %s", text, period, e.Truth(), err, want[i])
			}
		}
	}
}
