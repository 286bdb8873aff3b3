package uppaal_test

import (
	"errors"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/convert"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/slice"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// exercise demands an error with a place, or else a network in which all can be evaluated.
func exercise(t *testing.T, m *ast.File, err error) {
	expectPlaced := func(err error) bool {
		if mistake := (*source.Error)(nil); err != nil && (!errors.As(err, &mistake) || mistake.Pos.File == "") {
			t.Errorf("an error without a place: %v", err)
		}
		return err == nil
	}
	if !expectPlaced(err) {
		return
	}
	m, err = slice.Model(m, slice.Questions{Queries: m.Queries})
	if !expectPlaced(err) {
		return
	}
	imported, err := elab.Build(m, elab.Options{})
	if !expectPlaced(err) {
		return
	}
	for _, q := range m.Queries {
		_, err := imported.Query(q)
		expectPlaced(err)
	}
	_, err = convert.Translate(m, imported)
	expectPlaced(err)
	for e := range imported.Net.Expressions {
		_, mayFault := imported.Net.RangeOf(e)
		state := machine(imported.Net)
		if _, err := state.Eval(e); err != nil && !mayFault {
			t.Errorf("the ranges do not predict the fault %q, so a scratch variable is read before it is written", err)
		}
		model.Walk(e, func(e model.Expr) {
			for _, part := range model.Operands(e) {
				if part == nil {
					t.Errorf("a %T lacks an operand", e)
				}
			}
		})
	}
}

func FuzzXTA(f *testing.F) {
	for _, c := range mistakes {
		f.Add(oneEdge(c.declarations, c.labels))
	}
	for _, feature := range extensions {
		f.Add(feature.model)
	}
	f.Add(queried + "query { A[] forall (i : id) P(i).x <= t[1] } query { E<> P(1).mine == abs(-1) }")
	f.Add(oneEdge(clockDeclarations, "select i : int[0,1]; guard z[n] > d[i] || b ? x < 1 : y == 2; assign z[n] = twice(n), x = y = 0, d[n++] <<= 1;"))
	f.Add(oneEdge(`typedef struct { int x; bool on[2]; } T; T p[2]; const T c = {4, {false, true}}; chan(T, int) ch[2];
		T f(T &q, int n) { T t = q; for (i : int[0,1]) if (t.on[i]) return t; do n--; while (n > 0); for (n = 0; n < 2; n++) {} return c; }`,
		"guard p[0] != c; sync ch[p[0].x](meta m, p[1].x)?; assign p[1] = f(m, 2);"))
	f.Add(`const N 2; int v := 1; chan c[N]; chan priority c[0] < default; process P(int n; const k) { clock x; const j k + 1; state a { x <= j }, b; commit b; init a;
		trans a -> b { guard x >= 1, n == 1; sync c[k]!; assign n := k; }, -> a {}; } Q := P(v, 1); R := P(v, 0); system Q < R;`)
	f.Add(`typedef int[0,1] id; int g[id] = {1, 0}; process P(int &n, id i, bool b) { state a; init a; trans a -> a { assign i = n <? 1, b = !b; }; }
		Q(id i, id j) = P(g[i], j, true); R(id j) = Q(0, j); system Q, R; query { E<> Q(0,1).a and R(1).b }`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := uppaal.Read("m.xta", text)
		exercise(t, m, err)
	})
}

func FuzzXML(f *testing.F) {
	f.Add(valve)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := uppaal.Read("m.xml", text)
		exercise(t, m, err)
	})
}

func FuzzQueries(f *testing.F) {
	f.Add("A[] not deadlock // comment\nP(1).idle --> \\\n P[2].cs\n/* and */ sup{P(1).x - P(2).x > 1}: P(1).x, mix(t[0], s[1].n)")
	f.Add("E<> exists (i : id) P(i).doubled() > sum (j : id) P(j).cs\nPr[<=1](<> true)\nE[] s[0] == s[1] imply P(1).x != 2")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := uppaal.Read("m.xta", queried)
		if err == nil {
			m.Queries, err = uppaal.ReadQueries("m.q", text)
		}
		exercise(t, m, err)
	})
}
