package browsertest

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tab is a browser with one page open.
type tab struct {
	*testing.T
	ctx context.Context

	mu       sync.Mutex
	requests []string
	problems []string
}

func launch(t *testing.T) *tab {
	chromium, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("TATEST_REQUIRE_TOOLS") == "" {
		t.Skip("chromium is not on the PATH")
	} else if err != nil {
		t.Fatal(err)
	}
	// Not t.TempDir: the browser's helpers can write here for a moment after it has gone.
	profile, err := os.MkdirTemp("", "tatest-browser")
	if err != nil {
		t.Fatal(err)
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(chromium), chromedp.UserDataDir(profile), chromedp.Flag("no-sandbox", os.Geteuid() == 0)}
	for name := range strings.FieldsSeq("headless hide-scrollbars disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync") {
		options = append(options, chromedp.Flag(name, true))
	}
	b := &tab{T: t}
	limited, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	allocator, stop := chromedp.NewExecAllocator(limited, options...)
	b.ctx, _ = chromedp.NewContext(allocator, chromedp.WithListener(b.hear))
	t.Cleanup(func() {
		_ = chromedp.Cancel(b.ctx)
		stop()
		cancel()
		_ = os.RemoveAll(profile)
	})
	b.do(chromedp.EmulateViewport(1100, 600))
	return b
}

func (b *tab) hear(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		b.requests = append(b.requests, e.Request.URL)
	case *runtime.EventExceptionThrown:
		b.problems = append(b.problems, fmt.Sprintf("%+v", e.ExceptionDetails))
	case *log.EventEntryAdded: // where a load that the page's policy refuses shows up
		b.problems = append(b.problems, e.Entry.Text)
	}
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.Fatal(err)
	}
}

// open shows a page from a file, and checks that it asks for nothing else and that its script runs.
func (b *tab) open(write func(io.Writer) error) {
	b.Helper()
	var page bytes.Buffer
	path := filepath.Join(b.TempDir(), "report.html")
	if err := write(&page); err != nil {
		b.Fatal(err)
	}
	if err := os.WriteFile(path, page.Bytes(), 0o600); err != nil {
		b.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	b.do(chromedp.Navigate(address))
	b.mustBeQuiet(address)
}

func (b *tab) mustBeQuiet(requests ...string) {
	b.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	got := slices.DeleteFunc(b.requests, func(address string) bool { return strings.HasPrefix(address, "data:") })
	if !slices.Equal(got, requests) || len(b.problems) > 0 {
		b.Errorf("the page requested %q, and the browser reported %q", got, b.problems)
	}
	b.requests, b.problems = nil, nil
}

func evaluate[T any](b *tab, script string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

// shows checks the texts of the elements that match a selector.
func (b *tab) shows(selector string, want ...string) {
	b.Helper()
	got := evaluate[[]string](b, fmt.Sprintf("[...document.querySelectorAll(%q)].map((e) => e.textContent)", selector))
	if !slices.Equal(got, want) {
		b.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

// middle returns the centre of an element on the screen.
func (b *tab) middle(selector string) (x, y float64) {
	b.Helper()
	point := evaluate[[2]float64](b, fmt.Sprintf("((r) => [r.x + r.width/2, r.y + r.height/2])(document.querySelector(%q).getBoundingClientRect())", selector))
	return point[0], point[1]
}
