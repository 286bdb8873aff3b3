// Package browsertest opens the HTML report in a real browser. It is a module of its own, so that
// users of go-tatest do not inherit its dependencies.
package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/testkit/runtest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

const cases = "../testdata/cases/"

func check(t *testing.T, file, property string) *tatest.Result {
	t.Helper()
	t.Chdir(cases)
	net, err := spec.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	result, err := tatest.CheckProperty(t.Context(), net, property)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

const currentLocations = ".location.current text"

func TestPage(t *testing.T) {
	b := launch(t)
	for name, test := range map[string]func(*tab){
		"the cursor steps through the run":      cursor,
		"names stay text":                       oddNames,
		"a loop is marked":                      loop,
		"a pass shows the model":                noRun,
		"messages go from sending to arrival":   messages,
		"the first screen shows a split brain":  splitBrain,
		"a long diagram opens at its violation": longDiagram,
		"every fate has its own arrow":          fates,
		"a drawing keeps its texts apart":       drawing,
		"failures come first":                   severalChecks,
		"a long run scrolls":                    longRun,
	} {
		t.Run(name, func(t *testing.T) {
			b.T = t
			test(b)
			b.mustBeQuiet()
		})
	}
}

func cursor(b *tab) {
	b.open(check(b.T, "fischer.yaml", "live-five").WriteHTML)
	b.shows(".summary", "At t=1 P[1].req holds, but P[1].cs does not follow by t=4.")
	b.shows(".now", "t=1 (trigger)")
	b.shows(currentLocations, "req", "idle", "idle")
	b.shows(".arrow.taken", "idle → req\nwhen id == 0 · x = 0")

	b.do(chromedp.Click(chromedp.CSS(".forward")))
	b.shows(".now", "t=2")
	b.shows(currentLocations, "wait", "idle", "idle")
	b.shows(".values td", "1", "0", "2", "2")

	b.do(chromedp.KeyEvent(kb.Home), chromedp.KeyEvent(kb.ArrowLeft))
	b.shows(".now", "t=0")
	b.shows(currentLocations, "idle", "idle", "idle")
	b.shows(".arrow.taken")

	x, y := b.middle("g.mark:last-of-type path")
	b.do(chromedp.MouseClickXY(x+10, y))
	b.shows(".now", "t=4 (deadline)")
	if at, _ := b.middle(".cursor"); at != x {
		b.Errorf("the cursor is at %v, and the deadline at %v", at, x)
	}

	b.do(chromedp.Click(chromedp.CSS(".stop:nth-of-type(2)")))
	b.shows(".stop.current .aside", "fischer.yaml:19")
}

func oddNames(b *tab) {
	const odd = `</script><b>"&amp;`
	p := runtest.Query(b, cases+"fischer.yaml", "G !P[1].req")
	result, a := runtest.Violation(b, p, "1 P[1].req; end 2"), &p.Net.Automata[0]
	p.Net.Name, p.Net.Variables[0].Name, a.Name, a.Locations[1].Name, a.Transitions[0].Text.Guard = odd, odd, odd, odd, odd
	b.open(report.Report{Query: p, Result: result}.HTML)
	b.shows("b")
	b.shows("h1", "violated "+odd+" violates G !P[1].req")
	b.shows(currentLocations, odd, "idle", "idle")
	b.shows("article figcaption", "when "+odd+" · x = 0", "", "")
	b.shows(".values tr:first-child th", odd)
}

func loop(b *tab) {
	b.open(check(b.T, "liveness.yaml", "weak-not-everyone").WriteHTML)
	b.shows("rect.loop + text", "loop")
	b.shows(".now", "t=0")

	// The lamp comes on again in the second round, which has no row.
	b.open(must(tatest.Check(b.Context(), must(spec.Load("lamp.yaml")), "F G !lit")).WriteHTML)
	b.shows(".band", "lit")
}

func noRun(b *tab) {
	b.open(check(b.T, "fischer.yaml", "live-two").WriteHTML)
	b.shows(".verdict", "holds")
	b.shows("article svg")
	b.shows(".model h2", "P[i] for i in 1..N")
	b.shows(".model .location .name", "idle", "req", "wait", "cs")
}

func longRun(b *tab) {
	var run strings.Builder
	for i := 1; i <= 1000; i++ {
		fmt.Fprintf(&run, "%d A.%s; ", i, [...]string{"left", "right"}[i%2])
	}
	p := runtest.Query(b, cases+"liveness.yaml", "G[700,inf) A.left")
	b.open(report.Report{Query: p, Result: runtest.Violation(b, p, run.String()+"end 1001")}.HTML)
	b.shows(".now", "t=701 (violation)")
	if x, _ := b.middle(".cursor"); x < 0 || x > 1100 || evaluate[bool](b, "document.documentElement.scrollWidth > innerWidth") {
		b.Errorf("the cursor is at %v, or the page is wider than the window", x)
	}
}
