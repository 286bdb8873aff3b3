package main

import (
	"bytes"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// algorithm is one of TChecker's.
type algorithm string

const (
	covering    algorithm = "covreach"
	coveringALU algorithm = "aLU-covreach"
	localTime   algorithm = "concur19"
	cycles      algorithm = "couvscc"
)

// corpusFamilies is where TChecker's inputs are, if the folder of other people's models is named.
func corpusFamilies() string {
	if corpus := os.Getenv("TATEST_CORPUS"); corpus != "" {
		return filepath.Join(corpus, "speed", "families")
	}
	return ""
}

// measure runs TChecker on an input whose first line names the labels that no run must reach, or repeat.
func (a algorithm) measure(path string) (m measurement) {
	text, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	first, _, _ := strings.Cut(string(text), "\n")
	labels := strings.TrimPrefix(first, "#labels=")
	process, want := exec.Command(*tcheckerPath, "-a", string(a), "-s", "bfs", "-l", labels, path), "REACHABLE false"
	if a == cycles {
		liveness := filepath.Join(filepath.Dir(process.Path), "tck-liveness")
		process, want = exec.Command(liveness, "-a", string(a), "-l", labels, path), "CYCLE false"
	}
	var output bytes.Buffer
	process.Stdout = &output
	process.Stderr = &output
	m.Megabytes, err = runAndWatch(process)
	if err != nil || !strings.Contains(output.String(), want) {
		log.Fatalf("%s should print %s: %v\n%s", process, want, err, &output)
	}
	m.Decided = true
	m.seconds = cpuSeconds(process)
	return m
}

// runAndWatch returns the peak memory of a process, as it was shortly before its end.
func runAndWatch(process *exec.Cmd) (megabytes int, err error) {
	if err := process.Start(); err != nil {
		return 0, err
	}
	ended := make(chan error)
	go func() { ended <- process.Wait() }()
	for {
		select {
		case err := <-ended:
			return megabytes, err
		case <-time.After(5 * time.Millisecond):
			megabytes = max(megabytes, peakMegabytes(strconv.Itoa(process.Process.Pid)))
		}
	}
}
