package elab

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// The native grammar has no words for these, so the tree is borrowed from Uppaal's.
func TestTypesFunctionsAndLoopsDoNotDependOnTheDialect(t *testing.T) {
	const text = `typedef int[1,3] Id; struct { int[0,9] term; bool up[Id]; } node[Id]; int[0,9] total;
		int[0,9] heard(Id i) { int[0,9] n = 0; for (j : Id) if (node[i].up[j]) n++; return n; }
		process P() { state a; init a; trans a -> a { guard heard(1) == 0; assign %s; }; }
		system P;`
	build := func(statements string) (*Model, error) {
		file, err := uppaal.Read("m.xta", fmt.Sprintf(text, statements))
		if err != nil {
			t.Fatal(err)
		}
		file.Language = ast.Native
		file.System[0].Template = file.Decls[len(file.Decls)-1].(*ast.Template)
		var mistakes source.Mistakes
		m, err := Build(file, Options{Mistakes: &mistakes})
		return m, errors.Join(err, mistakes.Err())
	}

	built, err := build("node[total + 2].up[1] = true, node[2].up[3] = true, total = heard(2)")
	if err != nil {
		t.Fatal(err)
	}
	m := model.Machine{Net: built.Net, Values: make([]int64, len(built.Net.Variables))}
	if total, err := m.Eval(built.Net.Automata[0].Transitions[0].Do); total != 2 || err != nil {
		t.Errorf("got %d, %v", total, err)
	}

	_, err = build("total = true, node[4].term = 0, total = nobody")
	if err == nil || !strings.Contains(err.Error(), "true is a Boolean") || !strings.Contains(err.Error(), `unknown name "nobody"`) {
		t.Errorf("got %v, want both mistakes in the native wording", err)
	}
}

func TestAForkLeavesItsModelAsItIs(t *testing.T) {
	m := testModel()
	variables := len(m.Net.Variables)
	for range 2 {
		fork := m.Fork(&Budget{})
		_, err := fork.Question(native.Text{Value: "F[0,1s] twice(n) > 0 && forall (i in 1..0) busy"})
		if err != nil || len(fork.Warnings()) != 1 || len(fork.Net.Variables) == variables {
			t.Errorf("got %v, the warnings %v and %d variables", err, fork.Warnings(), len(fork.Net.Variables))
		}
	}
	if m.Net.Durations || len(m.Warnings()) > 0 || len(m.Net.Variables) != variables {
		t.Errorf("the model has changed to %+v", m.Net)
	}
}
