// Command bench prints the tables of the manual's performance page. Run it from the root of the
// checkout, on a machine that does nothing else:
//
//	go run ./internal/testkit/bench [-limit 10s] [zones] [solver] [encodings] [small]
package main

import (
	"flag"
	"fmt"
	"log"
	"slices"
	"time"
)

var (
	limit = flag.Duration("limit", 10*time.Second, "the time that each plain encoding gets for each cell")
	child = flag.String("cell", "", "measure one cell, given as JSON; the command does this to itself")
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
	tables := []struct {
		name  string
		print func()
	}{{"zones", zoneTable}, {"solver", solverTable}, {"small", smallTable}, {"encodings", encodingTable}}
	printed := 0
	for _, table := range tables {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), table.name) {
			fmt.Printf("\n## %s\n\n", table.name)
			table.print()
			printed++
		}
	}
	if printed < flag.NArg() {
		log.Fatal("the tables are zones, solver, small and encodings")
	}
}
