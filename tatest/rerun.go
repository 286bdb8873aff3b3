package tatest

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
)

// rerun returns the command line that makes the same check, or nothing if the model has no file.
func rerun(p *query.Query, request query.Request, c *config.Config) string {
	if p.Origin.File == "" {
		return ""
	}
	words := []string{"tatest", "check", quoted(p.Origin.File)}
	flag := func(name, value string) {
		if value != "" {
			words = append(words, "--"+name, quoted(value))
		}
	}
	flag("queries", p.Origin.Queries)
	flag("property", request.Property)
	flag("formula", strings.Join(strings.Fields(request.Formula), " "))
	flag("reach", request.Reach)
	s := request.Settings
	flag("bound", text(s.Bound))
	for _, name := range slices.Sorted(maps.Keys(p.Origin.Constants)) {
		flag("set", name+"="+p.Origin.Constants[name])
	}
	flag("semantics", text(s.Semantics))
	flag("edges", text(s.Edges))
	if s.Liveness != nil && len(*s.Liveness) == 0 {
		flag("liveness", "none")
	}
	flag("liveness", strings.ReplaceAll(strings.Trim(text(s.Liveness), "[]"), " ", ","))
	flag("sampling", text(s.Sampling))
	flag("solver", c.Solver)
	if c.Encoding != bmc.Auto {
		flag("encoding", c.Encoding.String())
	}
	if c.AllowVacuous {
		words = append(words, "--allow-vacuous")
	}
	if c.Strict {
		words = append(words, "--strict")
	}
	return strings.Join(words, " ")
}

func text[T any](setting *T) string {
	if setting == nil {
		return ""
	}
	return fmt.Sprint(*setting)
}

var plainWord = regexp.MustCompile(`^[\w./=,:+-]+$`)

func quoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
