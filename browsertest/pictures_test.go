package browsertest

import (
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

var pictures = flag.String("pictures", "", "write the screenshots of the manual to this `folder`")

const (
	raft     = "examples/raft/raft.yaml"
	election = "examples/election/election.yaml"
)

// load reads a model by its path from the root of the checkout.
func load(t *testing.T, path string, options ...spec.Option) *spec.Network {
	t.Helper()
	net, err := spec.LoadFS(os.DirFS(".."), path, options...)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func twoLeaders(t *testing.T) *tatest.Result {
	const one = "G forall (t in Term) count (j in 1..N) (Node[j].leader && Node[j].term == t) <= 1"
	return must(tatest.Check(t.Context(), load(t, raft, spec.Set("N", 5), spec.Set("FORGET", true)), one))
}

// isOnScreen checks that some elements match a selector, and that all can be seen without scrolling.
func (b *tab) isOnScreen(selector string) {
	b.Helper()
	const script = `((found) => found.length > 0 && found.every((e) => {
		const r = e.getBoundingClientRect(), box = e.closest(".sequence")?.getBoundingClientRect() ?? r;
		return r.top >= Math.max(box.top, 0) && r.bottom <= Math.min(box.bottom, innerHeight) && r.left >= 0 && r.right <= Math.min(box.right, innerWidth);
	}))([...document.querySelectorAll(%q)])`
	if !evaluate[bool](b, fmt.Sprintf(script, selector)) {
		b.Errorf("%s is not on the first screen", selector)
	}
}

// keepsApart checks that there are elements that match a selector, and that none covers another.
func (b *tab) keepsApart(selector string) {
	b.Helper()
	const script = `((found) => found.length < 2 ? ["too few"] : found.flatMap((a, i) => found.slice(0, i).filter((c) => {
		const r = a.getBoundingClientRect(), s = c.getBoundingClientRect();
		return r.left + 1 < s.right && s.left + 1 < r.right && r.top + 3 < s.bottom && s.top + 3 < r.bottom;
	}).map((c) => a.textContent + " / " + c.textContent)))([...document.querySelectorAll(%q)])`
	if covered := evaluate[[]string](b, fmt.Sprintf(script, selector)); len(covered) > 0 {
		b.Errorf("%s cover each other: %q", selector, covered)
	}
}

func messages(b *tab) {
	b.open(must(tatest.Check(b.Context(), load(b.T, "testdata/protocols/delivery.yaml"), "G !Receiver.swapped")).WriteHTML)
	b.shows(".heads b", "Sender", "Receiver")
	b.shows(".label.received", "Datagram(n 2)", "Datagram(n 1)")
	// The message that arrives last was sent in the first step.
	ends := evaluate[[4]float64](b, `((p, box) => [p.getPointAtLength(0), p.getPointAtLength(1e6)].flatMap((e) => [e.x + box.x, e.y + box.y]))(
		[...document.querySelectorAll(".message.received")].at(-1), document.querySelector(".sequence svg").getBoundingClientRect())`)
	if x, y := b.middle(".sequence circle"); math.Abs(x-ends[0]) > 1 || math.Abs(y-ends[1]) > 1 {
		b.Errorf("the arrow starts at %v, and the first move is at %v, %v", ends[:2], x, y)
	}
	if _, y := b.middle(".row-cursor"); math.Abs(y-ends[3]) > 1 {
		b.Errorf("the arrow ends at %v, and the violation is at %v", ends[2:], y)
	}
	b.do(chromedp.MouseClickXY(ends[0], ends[1]))
	b.shows(".now", "t=0")
	b.shows(".heads span", "second", "up")
}

func splitBrain(b *tab) {
	b.do(chromedp.EmulateViewport(1280, 800))
	defer b.do(chromedp.EmulateViewport(1100, 600))
	b.open(twoLeaders(b.T).WriteHTML)
	if leaders := evaluate[int](b, `[...document.querySelectorAll(".heads span")].filter((e) => e.textContent === "leader").length`); leaders != 2 {
		b.Errorf("%d lifelines are headed leader", leaders)
	}
	b.isOnScreen(".summary, .heads b, .fact, .row-cursor")
	b.keepsApart(".sequence text")
	if rows := evaluate[int](b, `document.querySelectorAll("article > .waveform .names div").length`); rows > 8 || evaluate[bool](b, `document.querySelector("details").open`) {
		b.Errorf("the waveform has %d rows, or the rest is not folded", rows)
	}
}

func longDiagram(b *tab) {
	b.open(must(tatest.Check(b.Context(), load(b.T, "testdata/protocols/flood.yaml"), "G[300ms,inf) !Sink.take")).WriteHTML)
	b.isOnScreen(".heads b, .row-cursor")
	if evaluate[int](b, `document.querySelector(".sequence").scrollTop`) < 500 {
		b.Error("the diagram has not scrolled to the violation")
	}
	b.do(chromedp.KeyEvent(kb.Home), chromedp.KeyEvent(kb.ArrowRight))
	b.isOnScreen(".row-cursor")
}

func fates(b *tab) {
	b.open(must(tatest.Simulate(b.Context(), load(b.T, "testdata/protocols/busy.yaml"), 10)).WriteHTML)
	b.shows(".label.dropped", "Job is dropped")
	b.shows(".label.deferred", "Job waits")
	b.shows(".label.released", "Job has waited")
	b.shows(".moment text", "at rest")
	b.open(must(tatest.Check(b.Context(), load(b.T, "testdata/protocols/ping.yaml", spec.Set("LOSSY", true)), "G (Client.ask -> F Client.hear)")).WriteHTML)
	b.shows(".label.lost", "Ping is lost")
	b.open(must(tatest.Simulate(b.Context(), load(b.T, raft, spec.Set("N", 5)), 60)).WriteHTML)
	b.keepsApart(".sequence text")
}

func drawing(b *tab) {
	b.open(must(tatest.Draw(load(b.T, election))).WriteHTML)
	b.keepsApart(".model text")
	b.shows(".anywhere", "any location")
	if evaluate[bool](b, `[...document.querySelectorAll(".model g")].some((g) => g.getBBox().width > g.firstChild.getBBox().width + 1)`) {
		b.Error("a text is wider than its box")
	}
}

func severalChecks(b *tab) {
	path := filepath.Join(b.TempDir(), "all.html")
	report, options := tatest.NewReport(tatest.WithReport(path))
	for _, formula := range []string{"G id <= N", "G !P[1].cs", "G !P[2].req"} {
		report.Add(tatest.Check(b.Context(), load(b.T, "testdata/cases/fischer.yaml"), formula, options...))
	}
	if err := report.Save(); err != nil {
		b.Fatal(err)
	}
	b.open(func(w io.Writer) error {
		_, err := w.Write(must(os.ReadFile(path)))
		return err
	})
	const shown = "article:not([hidden]) "
	b.shows(".index strong", "2 of 3 checks failed")
	b.shows(".index a", "violated G !P[1].cs", "violated G !P[2].req", "holds G id <= N")
	b.shows(shown+"h1", "violated fischer violates G !P[1].cs")
	b.do(chromedp.Click(chromedp.CSS(".index a:nth-of-type(2)")), chromedp.WaitVisible(chromedp.CSS("article:nth-of-type(2)")), chromedp.KeyEvent(kb.Home))
	b.shows(shown+"h1", "violated fischer violates G !P[2].req")
	b.shows(shown+".now", "t=0")
	b.shows(".model:not([hidden]) h2", "P[i] for i in 1..N")
}

func TestPictures(t *testing.T) {
	if *pictures == "" {
		t.Skip("-pictures names no folder")
	}
	b := launch(t)
	for name, page := range map[string]struct {
		write  func(io.Writer) error
		height int64
	}{
		"report.png": {twoLeaders(t).WriteHTML, 690},
		"model.png":  {must(tatest.Draw(load(t, raft))).WriteHTML, 745},
	} {
		b.do(chromedp.EmulateViewport(1230, page.height))
		b.open(page.write)
		if err := os.WriteFile(filepath.Join(*pictures, name), must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot())), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
