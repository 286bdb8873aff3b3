// Package convert rewrites an Uppaal or TACK model in the terms of the YAML format.
//
// The native language can say less than the tree can hold, so this is more than printing. It turns
// numbers into Booleans where they stand for those, moves constants out of templates, computes
// what has no spelling but one value, and names each obstacle that remains.
package convert

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// Network is a model in the terms of the YAML format, with its expressions in that language.
type Network struct {
	Declarations
	Constants []Constant
	Channels  []Channel
	Automata  []Automaton
	Queries   []Property // one for each of the model's
	Notes     []string   // what the reader of the result should know
}

// The parts of a Network.
type (
	// Declarations is what both a network and an automaton can declare.
	Declarations struct {
		Variables []Variable
		Clocks    []string
	}

	// Constant is a named value.
	Constant struct{ Name, Value string }

	// Variable is a number, a Boolean or an array of either.
	Variable struct{ Name, Range, Index, Initial string }

	// Channel is a channel or an array of them.
	Channel struct {
		Name, Index string
		Kind        model.ChannelKind
		Urgent      bool
	}

	// Automaton is one process, or one for each value of a parameter.
	Automaton struct {
		Declarations
		Name, For, Initial string
		Locations          []Location
		Transitions        []Transition
	}

	// Location is a location.
	Location struct {
		Name, Invariant string
		Urgency         model.Urgency
	}

	// Transition is an edge.
	Transition struct{ For, From, To, Guard, Send, Receive, Do string }

	// Property is a Formula or a state to Reach, or else the Reason that a query is neither.
	Property struct{ Formula, Reach, Reason string }
)

// Translate rewrites file, which m was built from. Its error names each thing that YAML cannot express.
func Translate(file *ast.File, m *elab.Model) (*Network, error) {
	shared := &translation{
		Network: &Network{}, file: file, model: m,
		globals: map[string]bool{}, hoisted: map[*ast.Variable]phrase{}, seen: map[string]bool{},
	}
	t := translator{translation: shared, scope: m.Globals(), phrases: map[string]phrase{}, taken: shared.globals}
	if err := source.Catch(t.network); err != nil {
		return nil, err
	}
	return t.Network, errors.Join(t.obstacles...)
}

// translation is the state of one call of Translate.
type translation struct {
	*Network
	file      *ast.File
	model     *elab.Model
	globals   map[string]bool // the names that the result declares globally
	hoisted   map[*ast.Variable]phrase
	obstacles []error
	seen      map[string]bool // obstacles and notes that are listed already
}

// translator is the context in which a piece of the file is translated.
type translator struct {
	*translation
	scope   elab.Scope // of one instance, to compute what YAML cannot say but is constant
	phrases map[string]phrase
	taken   map[string]bool
	timed   bool // inside a bound of a clock
}

func (t translator) nested() translator {
	t.phrases = maps.Clone(t.phrases)
	t.taken = maps.Clone(t.taken)
	return t
}

// fresh claims a name that YAML accepts and that hides no other.
func (t translator) fresh(name string) string {
	name = strings.ReplaceAll(name, "$", "_")
	for t.taken[name] || t.globals[name] || native.IsReserved(name) {
		name += "_"
	}
	t.taken[name] = true
	return name
}

// cannot reports something that YAML has no words for, and does not return.
func cannot(pos source.Pos, format string, args ...any) {
	source.Fail(pos, "YAML cannot express %s", fmt.Sprintf(format, args...))
}

// try lists the obstacle that work meets, so that one conversion can name them all.
func (t *translation) try(work func()) {
	if err := source.Catch(work); err != nil && t.isNew(err.Error()) {
		t.obstacles = append(t.obstacles, err)
	}
}

func (t *translation) isNew(message string) bool {
	seen := t.seen[message]
	t.seen[message] = true
	return !seen
}

func (t translator) network() {
	names := map[string]string{}
	for _, entry := range t.file.System {
		names[entry.Text] = t.fresh(entry.Text)
	}
	for _, decl := range t.file.Decls {
		t.declare(decl, &t.Declarations)
	}
	templates := templatesOf(t.file)
	queries := t.nested()
	for _, entry := range t.file.System {
		if entry.Priority > 0 {
			t.try(func() { cannot(t.file.System[0].Pos, "the priorities of processes") })
		}
		queries.phrases[entry.Text] = t.processes(templates[entry.Text], entry.Text, names[entry.Text])
	}
	for _, q := range t.file.Queries {
		t.Queries = append(t.Queries, queries.property(q))
	}
}
