// Package convert rewrites an Uppaal or TACK model in the terms of the YAML format.
//
// It walks the imported tree, builds a native tree for each label and function, and prints that.
// The two languages have nearly the same forms, but the native one is stricter. So
//
//	if (n & 1 == 0) sum += seen[i++];
//
// where seen has Booleans, becomes
//
//	if n & int(1 == 0) != 0 { add(&sum, int(seen[postIncrement(&i)])) }
//
// Three rules keep the meaning:
//
//   - Every expression is translated together with its type, and converted where C would do so.
//   - No name hides another, so an expression means the same wherever it is put.
//   - A declaration that YAML cannot compute where it stands gets the value that the elaborator
//     found. If that differs between the instances of a template, they are written out one by one.
package convert

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
)

// Translate rewrites file, which m was built from.
func Translate(file *ast.File, m *elab.Model) (*Network, error) {
	return source.Try(func() *Network {
		// The model may have a variable max. It is renamed only if the result needs the function.
		first := translate(file, m, nil)
		if slices.ContainsFunc(first.builtins, func(name string) bool { return first.used[name] }) {
			return translate(file, m, first.builtins).Network
		}
		return first.Network
	})
}

// translation is the state of one pass over the file.
type translation struct {
	*Network
	file   *ast.File
	model  *elab.Model
	locals map[string]ast.Decl

	globals   map[string]bool          // the names that the result declares globally
	used      map[string]bool          // the names that it declares anywhere
	builtins  []string                 // the native functions that it calls
	generated map[string]string        // the name of each type, constant and function that it adds
	hoisted   map[*ast.Variable]phrase // the constants that were moved out of their templates
	noted     map[string]bool
}

// translator is the context in which a piece of the file is translated. It is passed by value.
type translator struct {
	*translation
	scope   elab.Scope    // of one instance, to compute with
	into    *Declarations // of the network or of the automaton
	phrases *phrases      // what the file's names stand for
	taken   *taken        // the local names of the result
	reads   *reads        // gathers what the expressions in hand depend on

	stage    stage   // the latest that a constant may read here, or 0 outside a declaration
	result   *layout // of the function in hand
	arrows   bool    // an implication can be written as one
	query    bool
	isFamily bool // the automaton in hand keeps its parameter
}

func translate(file *ast.File, m *elab.Model, reserved []string) *translation {
	shared := &translation{
		Network: &Network{}, file: file, model: m, locals: localsOf(file),
		globals: map[string]bool{}, used: map[string]bool{}, noted: map[string]bool{},
		generated: map[string]string{}, hoisted: map[*ast.Variable]phrase{},
	}
	for _, name := range reserved {
		shared.globals[name] = true
	}
	t := translator{translation: shared, scope: m.Globals(), into: &shared.Declarations, reads: &reads{}}.nested()
	t.taken.names = shared.globals
	t.network()
	t.FreeName = t.freshGlobal("enabled")
	return shared
}

func (t translator) network() {
	// The model's own global names come first, so that it is the others that give way.
	processes := map[string]string{}
	for _, entry := range t.file.System {
		processes[entry.Text] = t.fresh(entry.Text)
	}
	names := make([]string, len(t.file.Decls))
	for i, decl := range t.file.Decls {
		names[i] = t.nameOf(decl)
	}
	for i, decl := range t.file.Decls {
		t.declare(decl, names[i])
	}
	templates := templatesOf(t.file)
	members := map[string]phrase{}
	for _, entry := range t.file.System {
		members[entry.Text] = t.processes(templates[entry.Text], entry, processes[entry.Text])
	}
	queries := t.nested()
	maps.Copy(queries.phrases.names, members)
	for _, q := range t.file.Queries {
		t.Queries = append(t.Queries, queries.property(q))
	}
}

// cannot reports something that YAML has no words for, and does not return.
func cannot(pos source.Pos, format string, args ...any) {
	source.Fail(pos, "YAML cannot express %s", fmt.Sprintf(format, args...))
}

func (t *translation) note(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	if !t.noted[note] {
		t.noted[note] = true
		t.Notes = append(t.Notes, note)
	}
}
