package tatest_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func ExampleSimulate() {
	net, err := spec.Load("../testdata/protocols/busy.yaml")
	if err != nil {
		log.Fatal(err)
	}
	run, err := tatest.Simulate(context.Background(), net, 100, tatest.WithSeed(7))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Reason) // or all of it, with fmt.Println(run)
	// Output:
	// It ends early, after 6 steps: at t=20ms no automaton can move, now or after any delay, though time goes on.
}

func ExampleDraw() {
	net, err := spec.Load("../examples/fischer/fischer.yaml")
	if err != nil {
		log.Fatal(err)
	}
	drawing, err := tatest.Draw(net)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(drawing.Mermaid())
	// Output:
	// flowchart TB
	//   subgraph a0 ["P[i] for i in 1..N"]
	//     direction TB
	//     a0_0("idle")
	//     a0_start((" ")) --> a0_0
	//     a0_1("req<br>x <= K")
	//     a0_2("wait")
	//     a0_3("cs")
	//     a0_0 -->|"when id == 0<br>x = 0"| a0_1
	//     a0_1 -->|"when x <= K<br>x = 0; id = i"| a0_2
	//     a0_2 -->|"when id == 0<br>x = 0"| a0_1
	//     a0_2 -->|"when x > K && id == i"| a0_3
	//     a0_3 -->|"x = 0; id = 0"| a0_0
	//   end
}

func ExampleReport() {
	folder, err := os.MkdirTemp("", "report")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	net, err := spec.Load("../examples/fischer/fischer.yaml")
	if err != nil {
		log.Fatal(err)
	}

	report, options := tatest.NewReport(tatest.WithReport(filepath.Join(folder, "all.html")))
	for _, formula := range []string{"G !P[1].cs", "G !(P[1].cs && P[2].cs)"} {
		report.Add(tatest.Check(context.Background(), net, formula, options...))
	}
	if err := report.Save(); err != nil {
		log.Fatal(err)
	}

	page, _ := os.ReadFile(filepath.Join(folder, "all.html"))
	fmt.Printf("%s\n", regexp.MustCompile(`<title>.*</title>`).Find(page))
	// Output: <title>1 of 2 checks failed</title>
}
