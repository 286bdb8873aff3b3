package uppaal_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

var slow = flag.Duration("slow", 0, "also check the corpus queries that take seconds, each within this time")

// slowQueries are skipped without -slow. A file's name stands for all its queries.
var slowQueries = []string{
	"gossip.xml", "query-semantics.xml/6", "query-semantics.xml/10", "raft.xml",
}

// corpus returns a folder of other people's models, which cannot be part of this repository.
func corpus(t *testing.T, format string) string {
	t.Helper()
	root := os.Getenv("TATEST_CORPUS")
	if root == "" {
		t.Skip("TATEST_CORPUS is not set")
	}
	return filepath.Join(root, format)
}

// expectations returns the rows of a folder's table: a model, a query and a verdict.
func expectations(t *testing.T, folder string) (rows [][]string) {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		rows = append(rows, strings.Split(line, "\t"))
	}
	if len(rows) < 2 {
		t.Fatal("the table is empty")
	}
	return rows[1:]
}

func mustLoad(t *testing.T, path string, options ...spec.Option) *spec.Network {
	t.Helper()
	net, err := spec.Load(path, options...)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func check(t *testing.T, net *spec.Network, property string, options ...tatest.Option) *tatest.Result {
	t.Helper()
	result, err := tatest.CheckProperty(t.Context(), net, property, options...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expectVerdict(t *testing.T, result *tatest.Result, want string) {
	t.Helper()
	if string(result.Verdict) != want {
		t.Errorf("%s is %s, want %s: %s", result.Formula, result.Verdict, want, result.Reason)
	}
}

// expectAnswer is expectVerdict for a converted query, which may have become its own negation.
func expectAnswer(t *testing.T, result *tatest.Result, want string) {
	t.Helper()
	if opposite := map[string]string{"holds": "violated", "violated": "holds"}[want]; result.Expected == spec.Violated && opposite != "" {
		want = opposite
	}
	expectVerdict(t, result, want)
}

func hasProperty(net *spec.Network, name string) bool {
	return slices.ContainsFunc(net.Properties, func(p spec.Property) bool { return p.Name == name })
}

func TestUppaalCorpusLoads(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(corpus(t, "uppaal"), "*.xml"))
	if len(files) == 0 {
		t.Fatal("the corpus has no models")
	}
	for _, file := range files {
		if _, err := spec.Load(file); err != nil {
			t.Error(err)
		}
	}
}

func TestUppaalCorpus(t *testing.T) {
	folder := corpus(t, "uppaal")
	for _, row := range expectations(t, folder) {
		name := row[0] + "/" + row[1]
		t.Run(name, func(t *testing.T) {
			if *slow == 0 && (slices.Contains(slowQueries, name) || slices.Contains(slowQueries, row[0])) {
				t.Skip("needs -slow")
			}
			net := mustLoad(t, filepath.Join(folder, row[0]))
			options := []tatest.Option{tatest.WithTimeout(max(*slow, time.Minute))}
			expectVerdict(t, check(t, net, "query-"+row[1], options...), row[2])
			if row[0] == "urgency.xml" { // Its time always stops, which makes every formula vacuous.
				options = append(options, tatest.AllowVacuous())
			}
			if net := converted(t, filepath.Join(folder, row[0])); hasProperty(net, "query-"+row[1]) {
				expectAnswer(t, check(t, net, "query-"+row[1], options...), row[2])
			}
		})
	}
}

func TestTACKCorpus(t *testing.T) {
	folder := corpus(t, "tack")
	for _, row := range expectations(t, folder) {
		t.Run(row[0]+"/"+row[1], func(t *testing.T) {
			model, queries := filepath.Join(folder, row[0]), spec.Queries(filepath.Join(folder, row[1]))
			expectVerdict(t, check(t, mustLoad(t, model, queries), "query-1"), row[2])
			expectVerdict(t, check(t, converted(t, model, queries), "query-1"), row[2])
		})
	}
}

// converted loads the YAML that a model converts to.
func converted(t *testing.T, path string, options ...spec.Option) *spec.Network {
	t.Helper()
	text, err := spec.Convert(path, options...)
	if err != nil {
		t.Fatal(err)
	}
	return mustLoad(t, write(t, "converted.yaml", string(text)))
}

func write(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
