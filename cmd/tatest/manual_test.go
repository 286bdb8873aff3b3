package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
)

// manual returns the text of each page, and moves to the root of the checkout.
func manual(t *testing.T) map[string]string {
	t.Chdir("../..")
	paths, _ := filepath.Glob("docs/*.md")
	internals, _ := filepath.Glob("docs/internals/*.md")
	pages := map[string]string{}
	for _, path := range slices.Concat(paths, internals, []string{"README.md"}) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

var (
	exampleCommand = regexp.MustCompile(`(?m)^(\$ )?tatest (\w+ examples/.*)$`)
	shellWord      = regexp.MustCompile(`'[^']*'|\S+`)
	wholeModel     = regexp.MustCompile("(?s)```yaml\n(name: .*?)```")
	link           = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading        = regexp.MustCompile(`(?m)^#+ (.*)$`)
)

func TestManualsCommandsRun(t *testing.T) {
	count := 0
	for path, text := range manual(t) {
		for _, match := range exampleCommand.FindAllStringSubmatchIndex(text, -1) {
			args := shellWord.FindAllString(text[match[4]:match[5]], -1)
			for i, word := range args {
				if args[i] = strings.Trim(word, "'"); strings.HasSuffix(word, ".html") {
					args[i] = filepath.Join(t.TempDir(), word)
				}
			}
			count++
			status, stdout, stderr := tatestCommand(t, args...)
			// After a prompt comes the output of a failure, with dots for what is left out.
			if prompted := match[2] >= 0; prompted {
				shown, _, _ := strings.Cut(text[match[1]:], "```")
				if !strings.Contains(stdout, strings.Trim(shown, ".\n")) {
					t.Errorf("%s: %q now prints\n%s", path, args, stdout)
				}
			} else if status != asExpected {
				t.Errorf("%s: %q ends in status %d\n%s%s", path, args, status, stdout, stderr)
			}
		}
	}
	if count < 5 {
		t.Errorf("only %d commands were found", count)
	}
}

func TestManualsModelsGetTheirVerdicts(t *testing.T) {
	smttest.Solver(t, "")
	count := 0
	for path, text := range manual(t) {
		for _, match := range wholeModel.FindAllStringSubmatch(text, -1) {
			file := filepath.Join(t.TempDir(), "model.yaml")
			if err := os.WriteFile(file, []byte(match[1]), 0o600); err != nil {
				t.Fatal(err)
			}
			count++
			if status, stdout, stderr := tatestCommand(t, "check", file); status != asExpected {
				t.Errorf("%s: status %d\n%s%s", path, status, stdout, stderr)
			}
		}
	}
	if count == 0 {
		t.Error("no model was found")
	}
}

func TestManualsLinksLeadSomewhere(t *testing.T) {
	pages := manual(t)
	for path, text := range pages {
		for _, match := range link.FindAllStringSubmatch(withoutCode(text), -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil || match[2] != "" && !hasAnchor(pages[target], match[2]) {
				t.Errorf("%s: the link %s leads nowhere", path, match[0])
			}
		}
	}
}

func withoutCode(text string) string {
	return regexp.MustCompile("(?s)```.*?```|`[^`]*`").ReplaceAllString(text, "")
}

func hasAnchor(page, anchor string) bool {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		if strings.NewReplacer(" ", "-", "`", "", ",", "").Replace(strings.ToLower(match[1])) == anchor {
			return true
		}
	}
	return false
}
