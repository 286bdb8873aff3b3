package blackbox_test

import (
	"context"
	"fmt"
	"testing/fstest"
	"time"

	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// question is a formula about a model, and how to check it.
type question struct {
	model    random.Model
	formula  string
	bound    int
	encoding tatest.Encoding
}

// String returns a file that `tatest check` reads.
func (q question) String() string {
	if q.bound == 0 {
		return fmt.Sprintf("%sproperties: {it: %q}\n", q.model, q.formula)
	}
	return fmt.Sprintf("%sproperties: {it: {formula: %q, bound: %d}} # --encoding %s\n", q.model, q.formula, q.bound, q.encoding)
}

func (q question) unbounded() question {
	q.bound = 0
	return q
}

// smallMemory cuts off the few cases that would take long, the same ones on every machine.
const smallMemory = 512 << 10

// decide skips the case if the verdict is unknown.
func (q question) decide(t *property.T, options ...tatest.Option) *tatest.Result {
	if q.bound > 0 {
		options = append(options, tatest.WithBound(q.bound), tatest.WithEncoding(q.encoding))
	} else {
		options = append(options, tatest.WithMemoryLimit(smallMemory))
	}
	return decide(t, q.model.String(), q.formula, options...)
}

func decide(t *property.T, yaml, formula string, options ...tatest.Option) *tatest.Result {
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(yaml)}}, "m.yaml")
	if err != nil {
		t.Fatalf("the model does not load: %v\n%s", err, yaml)
	}
	result, err := tatest.Check(context.Background(), net, formula, append(options, tatest.WithTimeout(time.Minute))...)
	if err != nil {
		t.Fatalf("the check of %s fails: %v", formula, err)
	}
	if result.Verdict == tatest.Unknown {
		t.Skip()
	}
	return result
}

// pair is two questions that are meant to have one verdict.
type pair struct{ plain, other question }

func (p pair) String() string {
	if p.plain.model.String() == p.other.model.String() {
		return fmt.Sprintf("%s# against: %s\n", p.other, p.plain.formula)
	}
	return fmt.Sprintf("%s# against: %s, assuming %q\n", p.other, p.plain.formula, p.plain.model.Assume)
}

// agree returns the result of the plain question.
func (p pair) agree(t *property.T, options ...tatest.Option) *tatest.Result {
	want := p.plain.decide(t, options...)
	got := p.other.decide(t, options...)
	if got.Verdict != want.Verdict {
		t.Fatalf("the verdict is %s, against %s\n%s\n%s", got.Verdict, want.Verdict, got.Reason, want.Reason)
	}
	t.Count(string(want.Verdict))
	return want
}

func short(atoms ...string) random.Language {
	return random.Language{Atoms: atoms, Intervals: random.ShortIntervals}
}

func long(atoms ...string) random.Language {
	return random.Language{Atoms: atoms, Intervals: random.LongIntervals}
}

// needsLoop returns a formula that no finite run violates.
func needsLoop(s random.Source, l random.Language) string {
	return random.OneOf(s, "F ", "G F ", "F G ") + s.StateText(l)
}

var plainEncodings = []tatest.Encoding{tatest.Arithmetic, tatest.BitVector, tatest.Direct}
