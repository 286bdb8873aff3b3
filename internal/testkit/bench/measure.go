package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/report/shrink"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// cell is one check to measure.
type cell struct {
	// File, if set, has its Property checked as a user would, and the other fields do not apply.
	File string

	Model      string
	N          int
	Property   string
	Formula    string // if there is no Property; it must hold
	Semantics  *model.Semantics
	Edges      *model.Edge
	Bound      int
	Encoding   bmc.Encoding
	NoSymmetry bool
	Limit      time.Duration
}

// measurement is of a whole process: starting, loading, the check with its fault and vacuity
// searches, and shrinking the counterexample.
type measurement struct {
	Decided   bool
	Zones     int
	Megabytes int
	seconds   float64 // of CPU, user and system
}

func measure(c cell) (m measurement) {
	request, err := json.Marshal(c)
	if err != nil {
		log.Fatal(err)
	}
	process := exec.Command(os.Args[0], "-cell", string(request))
	process.Stderr = os.Stderr
	output, err := process.Output()
	err = errors.Join(err, json.Unmarshal(output, &m))
	if err != nil {
		log.Fatalf("%s: %v", request, err)
	}
	m.seconds = cpuSeconds(process)
	return m
}

func cpuSeconds(ended *exec.Cmd) float64 {
	return (ended.ProcessState.UserTime() + ended.ProcessState.SystemTime()).Seconds()
}

func (m measurement) time() string {
	if !m.Decided {
		return "over the limit"
	}
	return fmt.Sprintf("%.2f", m.seconds)
}

func modelPath(name string) string { return "testdata/cases/" + name + ".yaml" }

func serve(request string) error {
	var c cell
	if err := json.Unmarshal([]byte(request), &c); err != nil {
		return err
	}
	if c.File != "" {
		return c.serveFile()
	}
	net, err := spec.Load(modelPath(c.Model), spec.Set("N", c.N))
	if err != nil {
		return err
	}
	result, err := c.decide(net)
	if err != nil {
		return err
	}
	expected := spec.Holds
	for _, p := range net.Properties {
		if p.Name == c.Property {
			expected = cmp.Or(p.Expect, spec.Holds)
		}
	}
	if result.Kind != verdict.Unknown && result.Kind.String() != string(expected) {
		return fmt.Errorf("the verdict is %s, and should be %s", result.Kind, expected)
	}
	return json.NewEncoder(os.Stdout).Encode(measurement{Decided: result.Kind != verdict.Unknown, Zones: result.Zones, Megabytes: peakMegabytes("self")})
}

func (c cell) serveFile() error {
	result, err := tatest.CheckProperty(context.Background(), mustLoad(c.File), c.Property)
	if err != nil {
		return err
	}
	if result.Verdict != tatest.Unknown && result.Verdict != result.Expected {
		return fmt.Errorf("the verdict is %s, and should be %s", result.Verdict, result.Expected)
	}
	return json.NewEncoder(os.Stdout).Encode(measurement{Decided: result.Verdict != tatest.Unknown, Megabytes: peakMegabytes("self")})
}

func (c cell) decide(net *spec.Network) (result verdict.Result, err error) {
	p, err := net.Compile(query.Request{
		Property: c.Property, Formula: c.Formula, Settings: query.Settings{Semantics: c.Semantics, Edges: c.Edges, Bound: &c.Bound},
	})
	if err != nil {
		return result, err
	}
	options := check.Options{SolverNamed: true, Encoding: c.Encoding, Zone: zone.Options{NoSymmetry: c.NoSymmetry}}
	if c.Bound > 0 {
		options.Solver, err = smt.Find(context.Background(), "", 0)
		if options.Solver == nil {
			return result, errors.Join(err, errors.New("this table needs Z3"))
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), cmp.Or(c.Limit, config.DefaultTimeout))
	defer cancel()
	result, err = check.Run(ctx, p, options)
	if result.Trace != nil {
		result.Trace = shrink.Trace(ctx, result)
	}
	return result, err
}

// peakMegabytes is the most memory that a process has had resident, or 0 on other systems than Linux.
func peakMegabytes(process string) int {
	status, _ := os.ReadFile("/proc/" + process + "/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	number, _, _ := strings.Cut(rest, "kB")
	kilobytes, _ := strconv.Atoi(strings.TrimSpace(number))
	return (kilobytes + 1023) / 1024
}
