package report_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/semantics/simulate"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/spec"
)

// chatter returns a run of so many peers, whose links have so many slots.
func chatter(t *testing.T, peers, slots, steps int, seed int64) report.Simulation {
	t.Helper()
	net, err := spec.LoadFS(os.DirFS("testdata"), "chatter.yaml", spec.Set("N", peers))
	if err != nil {
		t.Fatal(err)
	}
	s := report.Simulation{Seed: seed}
	s.Query, err = net.Compile(query.Request{Formula: "F calm", Slots: query.Slots{"net": slots}})
	if err != nil {
		t.Fatal(err)
	}
	s.Run, err = simulate.Walk(t.Context(), s.Query.Net, steps, simulate.Choices(random.Seeded(uint64(seed))))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSequenceDiagram(t *testing.T) {
	golden(t, "sequence.txt", chatter(t, 3, 2, 30, 1).Text()+"\n")
}

var (
	textArrow = regexp.MustCompile(`\+-|-\+|\+[ A-Z]|[ )]\+|@`)
	cutShort  = regexp.MustCompile(`[^ .]\.\.\.`)
	pageArrow = regexp.MustCompile(`class="message (received|dropped|deferred|lost|released)"`)
)

func TestEveryArrivalIsDrawnHoweverManyTakePart(t *testing.T) {
	fates := map[string]int{}
	for seed := range int64(6) {
		s := chatter(t, []int{2, 4, 7}[seed%3], 2, 35, seed)
		want, arrows := map[string]int{}, 0
		for _, f := range s.Run.Trace.Frames {
			if a := f.Arrival(); a != nil && a.Released {
				want["released"]++
			} else if a != nil {
				want[a.Fate.String()]++
				arrows++
			}
		}
		var page strings.Builder
		if err := s.HTML(&page); err != nil {
			t.Fatal(err)
		}
		got := map[string]int{}
		for _, match := range pageArrow.FindAllStringSubmatch(page.String(), -1) {
			got[match[1]]++
			fates[match[1]]++
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("seed %d: the page has the arrows %v, want %v", seed, got, want)
		}
		text := s.Text()
		mustBeFitToPrint(t, text)
		for line := range strings.Lines(strings.Split(text, "\n\n")[1]) {
			if textArrow.MatchString(line) {
				arrows--
			}
		}
		if arrows != 0 || cutShort.MatchString(text) {
			t.Errorf("seed %d: %d arrows are missing, or something is cut short:\n%s", seed, arrows, text)
		}
	}
	if len(fates) != 5 {
		t.Errorf("only these were drawn: %v", fates)
	}
}

func TestTooManyLifelinesGiveAList(t *testing.T) {
	text := chatter(t, 17, 1, 15, 1).Text()
	if !regexp.MustCompile(`Peer\[\d+\] -> Peer\[\d+\]: Hello\(round 1\) arrives`).MatchString(text) {
		t.Errorf("got\n%s", text)
	}
}
