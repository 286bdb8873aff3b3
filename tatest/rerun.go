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
	line := newCommandLine("check", p)
	flag := line.flag
	flag("queries", p.Origin.Queries)
	flag("property", request.Property)
	flag("formula", strings.Join(strings.Fields(request.Formula), " "))
	flag("reach", request.Reach)
	s := request.Settings
	flag("bound", text(s.Bound))
	line.modelFlags(s)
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
		line.words = append(line.words, "--allow-vacuous")
	}
	if c.Strict {
		line.words = append(line.words, "--strict")
	}
	return line.String()
}

// commandLine is a command about the file that a query comes from.
type commandLine struct {
	origin query.Origin
	words  []string
}

func newCommandLine(command string, p *query.Query) *commandLine {
	return &commandLine{p.Origin, []string{"tatest", command, quoted(p.Origin.File)}}
}

func (l *commandLine) flag(name, value string) {
	if value != "" {
		l.words = append(l.words, "--"+name, quoted(value))
	}
}

// modelFlags adds those that decide which runs the model has.
func (l *commandLine) modelFlags(s query.Settings) {
	for _, name := range slices.Sorted(maps.Keys(l.origin.Constants)) {
		l.flag("set", name+"="+l.origin.Constants[name])
	}
	l.flag("semantics", text(s.Semantics))
	l.flag("edges", text(s.Edges))
}

// String is empty if the model has no file.
func (l *commandLine) String() string {
	if l.origin.File == "" {
		return ""
	}
	return strings.Join(l.words, " ")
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
