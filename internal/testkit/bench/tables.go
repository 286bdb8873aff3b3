package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

var (
	interleaved = model.Interleaved
	rightClosed = model.RightClosed
)

var fischerProperties = []string{"live-one", "live-two", "live-three", "live-four", "live-five", "live-six"}

// tack has TACK's seconds at bound 20 for fischerProperties, with 0 where it was not run.
var tack = []struct {
	n       int
	seconds [6]float64
}{
	{4, [6]float64{2.1, 19.4, 2.9, 11.2, 4.3, 9.5}},
	{6, [6]float64{2.3, 26.6, 6.4, 27.1, 7.5, 116.4}},
	{10, [6]float64{2.5, 0, 71.5, 0, 42.1, 0}},
}

func row(cells ...any) {
	for _, c := range cells {
		fmt.Print("| ", c, " ")
	}
	fmt.Println("|")
}

func header(cells ...any) {
	row(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

// speedups collects how many times faster than a peer each cell is.
type speedups []float64

func (s *speedups) add(peer float64, m measurement) string {
	if !m.Decided {
		log.Fatal("a cell that counts towards the mean was not decided")
	}
	*s = append(*s, peer/m.seconds)
	return fmt.Sprintf("%.1f×", peer/m.seconds)
}

func (s speedups) print() {
	sum := 0.0
	for _, ratio := range s {
		sum += math.Log(ratio)
	}
	fmt.Printf("\nGeometric mean of %d cells: %.1f×. Lowest: %.1f×.\n\n", len(s), math.Exp(sum/float64(len(s))), slices.Min(s))
}

func zoneTable() {
	header("Interleaved", "Seconds", "Zones", "MB")
	for _, c := range []cell{
		{Model: "fischer", N: 10, Property: "live-six"},
		{Model: "fischer", N: 10, Property: "live-six", NoSymmetry: true},
		{Model: "fischer", N: 30, Property: "live-six"},
		{Model: "csma", N: 10, Formula: "G !(Bus.idle && P[1].send && P[2].send)"},
		{Model: "token-ring", N: 20, Formula: "G !(ST[1].zsync && ST[2].zsync)"},
	} {
		c.Semantics = &interleaved
		name := fmt.Sprintf("%s N=%d", c.Model, c.N)
		if c.NoSymmetry {
			name += ", no symmetry"
		}
		m := measure(c)
		row(name, m.time(), m.Zones, m.Megabytes)
	}
	fmt.Println()

	header("Simultaneous, N=10", "Seconds", "Zones", "MB")
	for _, name := range []string{"fischer", "csma", "token-ring"} {
		for _, p := range mustLoad(modelPath(name)).Properties {
			m := measure(cell{Model: name, N: 10, Property: p.Name})
			row(name+" "+p.Name, m.time(), m.Zones, m.Megabytes)
		}
	}
}

func mustLoad(path string) *spec.Network {
	net, err := spec.Load(path)
	if err != nil {
		log.Fatal(err)
	}
	return net
}

// tackCells calls visit for each cell for which there is a time of TACK's.
func tackCells(visit func(name string, c cell, peer float64)) {
	for _, size := range tack {
		for i, property := range fischerProperties {
			if size.seconds[i] > 0 {
				c := cell{Model: "fischer", N: size.n, Property: property, Edges: &rightClosed, Bound: 20}
				visit(fmt.Sprintf("N=%d %s", size.n, property), c, size.seconds[i])
			}
		}
	}
}

func solverTable() {
	header("Fischer, bound 20", "auto", "TACK", "Speed-up")
	var ratios speedups
	tackCells(func(name string, c cell, peer float64) {
		m := measure(c)
		row(name, m.time(), peer, ratios.add(peer, m))
	})
	ratios.print()

	header("N=10", "Bound", "Seconds", "MB")
	var cells []cell
	for _, property := range fischerProperties {
		cells = append(cells, cell{Model: "fischer", N: 10, Property: property, Edges: &rightClosed, Bound: 30})
	}
	for _, c := range append(cells, cell{Model: "csma", N: 10, Property: "live-csma", Bound: 20}, cell{Model: "token-ring", N: 10, Property: "live-token", Bound: 20}) {
		m := measure(c)
		row(c.Model+" "+c.Property, c.Bound, m.time(), m.Megabytes)
	}
}

func encodingTable() {
	fmt.Printf("Each cell is limited to %s.\n\n", *limit)
	header("Fischer, bound 20", "bitvector", "arithmetic", "direct", "TACK")
	tackCells(func(name string, c cell, peer float64) {
		line := []any{name}
		for _, c.Encoding = range []bmc.Encoding{bmc.BitVector, bmc.Arithmetic, bmc.Direct} {
			c.Limit = *limit
			line = append(line, measure(c).time())
		}
		row(append(line, peer)...)
	})
}

func smallTable() {
	const runs = 21
	net := mustLoad(modelPath("lamp"))
	var times []time.Duration
	for range runs {
		start := time.Now()
		result, err := tatest.CheckProperty(context.Background(), net, "lights", tatest.WithBound(10))
		if err != nil || result.Verdict != tatest.Holds || result.Engine != "z3" {
			log.Fatal("lights should hold, on Z3: ", result, err)
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	fmt.Printf("The lamp's `lights` at bound 10, median wall time of %d checks in one process: %s.\n", runs, times[runs/2].Round(time.Millisecond))
}
