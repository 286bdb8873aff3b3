package lease

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/onsi/gomega/types"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/tatest"
)

var update = flag.Bool("update", false, "rewrite the quoted blocks of the tutorial")

// quotation is a block of the tutorial, after a comment that names a file or a failure.
var quotation = regexp.MustCompile("(?s)(<!-- (file|failure): (\\S+) -->\n```\\w*\n)(.*?)(```\n)")

func failure(t *testing.T, actual any, matcher types.GomegaMatcher) string {
	if matched, err := matcher.Match(actual); matched || err != nil {
		t.Fatalf("%v should fail, but it gives %t and the error %v", matcher, matched, err)
	}
	return matcher.FailureMessage(actual) + "\n"
}

// late is the schedule that Drive finds. Two nodes that tick at once race, so it may find another.
const late = "Node[1].start 100ms cut 300ms"

// failures is a test that only notes how it has failed.
type failures struct{ text string }

func (f *failures) Helper()                           {}
func (f *failures) Logf(string, ...any)               {}
func (f *failures) Errorf(format string, args ...any) { f.text += fmt.Sprintf(format, args...) }

func failureOf(start func(*testing.T, *tatest.Recorder) tatest.Actions, options ...tatest.Option) string {
	var f failures
	tatest.Drive(&f, "lease.yaml", start, options...)
	return strings.TrimSpace(f.text)
}

func TestDriveFindsTheBugByItself(t *testing.T) {
	net, err := tatest.Load("lease.yaml")
	if err != nil {
		t.Fatal(err)
	}
	result, err := tatest.CheckProperty(t.Context(), net, "one-leader", tatest.WithConstant("LAZY", true))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		option tatest.Option
		want   string
	}{
		{nil, "The silence is 50ms too long"},
		{tatest.WithReplay(result.Trace), "silent from t=280ms until Node[2] enters leader"},
		{tatest.WithConstant("LAZY", true), "lease violates"},
	} {
		got := failureOf(start(true), c.option)
		t.Log(got)
		if !strings.Contains(got, c.want) {
			t.Errorf("want %q in:\n%s", c.want, got)
		}
	}
}

func read(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func TestTheTutorialQuotesThisExample(t *testing.T) {
	const tutorial, oneLeader = "../../docs/tutorial.md", "G !(Node[1].leader && Node[2].leader)"
	blocks := map[string]string{
		"model": failure(t, "lease.yaml", Satisfies(oneLeader, WithConstant("LAZY", true))),
		"code":  failureOf(start(true), tatest.WithSchedule(late)) + "\n",
	}
	for _, file := range []string{"lease.yaml", "model_test.go", "lease.go", "lease_test.go"} {
		blocks[file] = read(t, file)
	}
	got := read(t, tutorial)
	want := quotation.ReplaceAllStringFunc(got, func(block string) string {
		parts := quotation.FindStringSubmatch(block)
		defer delete(blocks, parts[3])
		return parts[1] + blocks[parts[3]] + parts[5]
	})
	for name := range blocks {
		t.Errorf("the tutorial does not quote %s", name)
	}
	if *update {
		if err := os.WriteFile(tutorial, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the tutorial is out of date; run go test ./examples/lease -update, and reread its prose (-want +got):\n%s", diff)
	}
}
