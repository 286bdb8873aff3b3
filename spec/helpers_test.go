package spec_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/spec"
)

func load(text string, options ...spec.Option) (*spec.Network, error) {
	return spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(text)}}, "m.yaml", options...)
}

func mustLoad(t testing.TB, text string, options ...spec.Option) *spec.Network {
	t.Helper()
	n, err := load(text, options...)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func mustCompile(t testing.TB, n *spec.Network, r query.Request) *query.Query {
	t.Helper()
	p, err := n.Compile(r)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// exceptDrawing leaves out the function that gives the text of the automata, since no two functions are equal.
var exceptDrawing = cmpopts.IgnoreFields(query.Query{}, "Templates")

// meaning compares two problems, wherever and however their parts were written.
var meaning = cmp.Options{
	cmpopts.IgnoreTypes(source.Pos{}, query.Origin{}),
	cmpopts.IgnoreFields(query.Question{}, "Text"),
	cmpopts.EquateEmpty(),
	exceptDrawing,
}

// expectMistakes checks that each line of err starts as one of want does, in order.
// In want, "…" stands for any text.
func expectMistakes(t *testing.T, err error, want ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("got no error, want %q", want)
	}
	lines := strings.Split(err.Error(), "\n")
	matches := len(lines) == len(want)
	for i := 0; matches && i < len(want); i++ {
		rest := lines[i]
		for j, part := range strings.Split(want[i], "…") {
			before, after, found := strings.Cut(rest, part)
			matches, rest = matches && found && (j > 0 || before == ""), after
		}
	}
	if !matches {
		t.Errorf("got:\n%v\nwant:\n%s", err, strings.Join(want, "\n"))
	}
}
