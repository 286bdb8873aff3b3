package tatest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func ExampleResult_Limit() {
	net, err := spec.Load("../examples/fischer/fischer.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := tatest.Check(context.Background(), net, "G (P[1].req -> F[0,?] P[1].wait)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Value)
	fmt.Println(result.Limit().Float64())
	// Output:
	// holds <= 2
	// 2 true
}

func ExampleTune() {
	net, err := spec.Load("../examples/fischer/fischer.yaml")
	if err != nil {
		log.Fatal(err)
	}
	tuning, err := tatest.Tune(context.Background(), net, "G (P[1].req -> F[0,3] P[1].wait)", tatest.Vary("K", 1, 10, 0.5))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tuning.Found, tuning.Holds, tuning.Violated)
	// Output: true 3 3.5
}
