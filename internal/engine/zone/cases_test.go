package zone_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/spec"
)

// refutation returns the goal that a counterexample to a query meets.
func refutation(p *query.Query) engine.Goal {
	f := p.Question.Formula
	switch {
	case f.Has(func(f *mitl.Formula) bool { return f.Op == mitl.Deadlock }):
		return newGoal(engine.Deadlock, mitl.Constant(true))
	case f.Has(func(f *mitl.Formula) bool { return f.Op == mitl.Timelock }):
		return newGoal(engine.Timelock, mitl.Constant(true))
	case len(p.Assume) > 0:
		return newGoal(engine.Satisfy, mitl.New(mitl.And, append(p.Assume, mitl.New(mitl.Not, f))...))
	case f.Op == mitl.Always && f.Interval.IsAll() && f.Args[0].IsState():
		return newGoal(engine.Reach, mitl.New(mitl.Not, f.Args[0]))
	}
	return newGoal(engine.Satisfy, mitl.New(mitl.Not, f))
}

func TestJustTheCasesThatFailHaveCounterexamples(t *testing.T) {
	top, _ := filepath.Glob("../../../testdata/cases/*.yaml")
	nested, _ := filepath.Glob("../../../testdata/cases/*/*.yaml")
	if len(top) == 0 || len(nested) == 0 {
		t.Fatal("found no cases")
	}
	for _, file := range slices.Concat(top, nested) {
		n, err := spec.Load(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, property := range n.Properties {
			t.Run(n.Name+"/"+property.Name, func(t *testing.T) {
				p, err := n.Compile(query.Request{Property: property.Name})
				if err != nil {
					t.Fatal(err)
				}
				trace, err := find(t.Context(), zone.New(p.Net, zone.Options{}), p.Net, refutation(p))
				switch {
				case err != nil:
					t.Fatal(err)
				case (trace != nil) != (property.Expect == spec.Violated || property.Expect == spec.Fault):
					t.Fatalf("expected %v, and the counterexample is %v", property.Expect, trace)
				case trace != nil && (trace.Fault != nil) != (property.Expect == spec.Fault):
					t.Fatalf("expected %v, and the fault is %v", property.Expect, trace.Fault)
				}
			})
		}
	}
}
