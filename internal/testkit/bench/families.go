package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
)

// families are classic benchmarks, each with TChecker's quickest algorithm for it.
var families = []struct {
	name string
	peer algorithm
}{
	{"critical-region-4", covering},
	{"diagonal-5", coveringALU},
	{"fire-alarm-live-14", cycles},
	{"heartbeat-60", covering},
	{"job-shop-6", coveringALU},
	{"leader-7", covering},
	{"philosophers-8", localTime},
	{"train-gate-5", covering},
}

func familyPath(name string) string { return filepath.Join("testdata", "families", name+".yaml") }

func familyTable() {
	columns := []any{"Family", "main: seconds", "MB", "timelock: seconds"}
	if *tcheckerPath != "" {
		columns = append(columns, "TChecker: seconds", "MB", "Algorithm", "Speed-up")
	}
	header(columns...)
	var ratios speedups
	for _, f := range families {
		line, main := familyRow(f.name)
		if *tcheckerPath != "" {
			peer := median(func() measurement { return f.peer.measure(filepath.Join(*tcheckerInputs, f.name+".tck")) })
			line = append(line, peer.time(), peer.Megabytes, f.peer, ratios.add(peer.seconds, main))
		}
		row(line...)
	}
	line, _ := familyRow("heartbeat-3600")
	row(line...)
	if len(ratios) > 0 {
		ratios.print()
	}
}

func familyRow(name string) (line []any, main measurement) {
	check := func(property string) measurement {
		return median(func() measurement { return measure(cell{File: familyPath(name), Property: property}) })
	}
	main = check("main")
	return []any{name, main.time(), main.Megabytes, check("timelock").time()}, main
}

func protocolTable() {
	header("Protocol", "Property", "Seconds", "MB")
	for _, name := range []string{"raft", "election"} {
		path := filepath.Join("examples", name, name+".yaml")
		for _, p := range mustLoad(path).Properties {
			m := median(func() measurement { return measure(cell{File: path, Property: p.Name}) })
			row(name, p.Name, m.time(), m.Megabytes)
		}
	}
	fmt.Println()
}

// median returns the measurement with the middle time.
func median(run func() measurement) measurement {
	var all []measurement
	for range *runs {
		all = append(all, run())
	}
	slices.SortFunc(all, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return all[len(all)/2]
}
