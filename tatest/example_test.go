package tatest_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// heartbeat beats at least every 3, and rests for up to 1 in between.
var heartbeat = &spec.Network{
	Name: "heartbeat",
	Automata: []spec.Automaton{{
		Name:      "Node",
		Clocks:    []string{"x"},
		Locations: []spec.Location{{Name: "quiet", Invariant: "x <= 3"}, {Name: "beat", Invariant: "x <= 1"}},
		Transitions: []spec.Transition{
			{From: "quiet", To: "beat", Guard: "x >= 2", Do: "x = 0"},
			{From: "beat", To: "quiet", Do: "x = 0"},
		},
	}},
}

func ExampleCheck() {
	for _, formula := range []string{"G F[0,3] Node.beat", "G F[0,2] Node.beat"} {
		result, err := tatest.Check(context.Background(), heartbeat, formula)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(formula, "-", result.Verdict)
	}
	// Output:
	// G F[0,3] Node.beat - holds
	// G F[0,2] Node.beat - violated
}

func ExampleCheckReach() {
	result, err := tatest.CheckReach(context.Background(), heartbeat, "Node.beat")
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range result.Trace.Steps {
		for _, move := range step.Moves {
			fmt.Printf("t=%s %s: %s -> %s\n", step.Time.RatString(), move.Automaton, move.From, move.To)
		}
	}
	// Output: t=2 Node: quiet -> beat
}

func ExampleStrict() {
	result, err := tatest.Check(context.Background(), heartbeat, "G (Node.beat -> nowon Node.beat)", tatest.Strict())
	fmt.Println(result.Verdict, errors.Is(err, tatest.ErrWarning))
	fmt.Println(result.Warnings[0])
	// Output:
	// holds true
	// the model leaves out `semantics`, so its moves are simultaneous, and under `semantics: interleaved` the verdict is violated; state the one that you mean
}
