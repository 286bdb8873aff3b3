package lease

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/onsi/gomega/types"

	. "github.com/gotatest/go-tatest/matchers"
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
		"model":       failure(t, "lease.yaml", Satisfies(oneLeader, WithConstant("LAZY", true))),
		"recording":   failure(t, record(t, 90*time.Millisecond, true), Satisfies(oneLeader)),
		"conformance": failure(t, record(t, 10*time.Millisecond, true), ConformTo("lease.yaml")),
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
