package spec_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/core/query"
)

func readFile(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func schemaChecker(t *testing.T) func(text string) error {
	schema, err := jsonschema.NewCompiler().Compile("../schema/tatest.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		var document any
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(document)
	}
}

// manualModels are the YAML blocks of a page that are whole models.
func manualModels(t testing.TB, page string) map[string]string {
	models := map[string]string{}
	for i, block := range regexp.MustCompile("(?s)```yaml\r?\n(name: .*?)```").FindAllStringSubmatch(readFile(t, page), -1) {
		models[fmt.Sprint(page, " model ", i+1)] = block[1]
	}
	if len(models) == 0 {
		t.Fatalf("%s has no model", page)
	}
	return models
}

func TestTheSchemaAndTheReaderAcceptEveryExample(t *testing.T) {
	check, models := schemaChecker(t), manualModels(t, "../docs/models.md")
	examples, _ := filepath.Glob("../examples/*/*.yaml")
	protocols, _ := filepath.Glob("../testdata/protocols/*.yaml")
	for _, file := range slices.Concat(examples, protocols, caseFiles(t)) {
		models[file] = readFile(t, file)
	}
	models["every key"] = everyKey
	for name, text := range models {
		if err := check(text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := load(text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheManualsModelsGetNoWarnings(t *testing.T) {
	for name, text := range manualModels(t, "../docs/models.md") {
		if p := mustCompile(t, mustLoad(t, text), query.Request{Formula: "true"}); len(p.Warnings) > 0 {
			t.Errorf("%s: %v", name, p.Warnings)
		}
	}
}

func TestTheSchemaAndTheReaderRefuseTheSameLayouts(t *testing.T) {
	check := schemaChecker(t)
	for _, text := range []string{
		"name: empty",
		declaring("edge: left-closed"),
		declaring("edges: open"),
		declaring("clocks: [my-clock]"),
		declaring("variables: {n: {initial: 1}}"),
		declaring("variables: {n: {range: [0, 3]}}"),
		declaring("channels: {go: rendezvous}"),
		location("label: [a]"),
		flow("sync: go"),
		flow("do: x = 0, y = 0"),
		flow("send: go, receive: go"),
		withTransitions + "      - {to: idle}",
		property("{formula: busy, reach: busy}"),
		property("{formula: busy, expect: unknown}"),
		property("{formula: busy, bound: 0}"),
	} {
		if _, err := load(text); err == nil || check(text) == nil {
			t.Errorf("the reader says %v, and the schema %v, of:\n%s", err, check(text), text)
		}
	}
}
