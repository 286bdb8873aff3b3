// Command bench prints the tables of the manual's performance page. Run it from the root of the
// checkout, on a machine that does nothing else:
//
//	go run ./internal/testkit/bench [-tchecker tck-reach -tchecker-inputs DIR] [-runs 3] [-limit 10s] [families] [protocols] [zones] [solver] [encodings] [small]
package main

import (
	"flag"
	"fmt"
	"log"
	"slices"
	"time"
)

var (
	limit          = flag.Duration("limit", 10*time.Second, "the time that each plain encoding gets for each cell")
	runs           = flag.Int("runs", 3, "how often to run each family and protocol; the median counts")
	tcheckerPath   = flag.String("tchecker", "", "TChecker's tck-reach, to time it on the families; tck-liveness must be beside it")
	tcheckerInputs = flag.String("tchecker-inputs", corpusFamilies(), "the folder that has each family in TChecker's format, as NAME.tck")
	child          = flag.String("cell", "", "measure one cell, given as JSON; the command does this to itself")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if *child != "" {
		if err := serve(*child); err != nil {
			log.Fatal(err)
		}
		return
	}
	if *runs < 1 {
		log.Fatal("-runs must be 1 or more")
	}
	if *tcheckerPath != "" && *tcheckerInputs == "" {
		log.Fatal("-tchecker needs -tchecker-inputs, or TATEST_CORPUS with a folder speed/families")
	}
	tables := []struct {
		name  string
		print func()
	}{
		{"families", familyTable}, {"protocols", protocolTable}, {"zones", zoneTable},
		{"solver", solverTable}, {"small", smallTable}, {"encodings", encodingTable},
	}
	printed := 0
	for _, table := range tables {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), table.name) {
			fmt.Printf("\n## %s\n\n", table.name)
			table.print()
			printed++
		}
	}
	if printed < flag.NArg() {
		log.Fatal("the tables are families, protocols, zones, solver, small and encodings")
	}
}
