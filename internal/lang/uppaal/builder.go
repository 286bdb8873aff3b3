package uppaal

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/lower"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// The limits on what a file may expand to.
const (
	maxCells     = 100_000   // in one array or struct, and values of one quantifier or select
	maxProcesses = 10_000    // on the system line
	maxWork      = 2_000_000 // for the whole network: about one for each operator after expansion
	maxUnrolled  = 256       // copies of a loop's body, beyond which it stays a loop

	maxTypeDepth = 32 // of arrays and structs inside each other

	declarationWork = 12 // for a variable, location, transition or call, which is larger than an operator
	bytesPerWork    = 16 // of a name or a label's text
)

// builder is the state of one flattening.
type builder struct {
	net       *model.Network
	lowering  lower.Context
	file      *ast.File
	writes    *ast.Writes
	overrides overrides
	templates map[string]*template
	ranked    bool // a channel priority declaration has been seen
	work      int

	initial []int64 // of each variable, and the memory for what is computed while loading
	busy    []bool  // of each variable: it is stored, or a scratch variable in use
	held    []slot
	idle    map[slotKind][]place
}

// env is the context in which a piece of the file is flattened.
type env struct {
	*builder
	scope  *scope
	owner  int    // the automaton, or model.Global
	prefix string // of the names that are declared here
	frame  *frame // of the function being inlined

	observer  string // what is being flattened, if it must not change the state: "a guard"
	unrolled  int    // how many copies the loops around this place have made
	quoting   bool   // formulas keep their connectives and their text
	invariant bool   // a choice between clock comparisons must be written as a conjunction
}

func (b *builder) spend(work int, pos source.Pos) {
	if b.work += work; b.work > maxWork {
		ast.Fail(pos, "with its templates, selects, quantifiers and functions expanded, the model has more than %d operations; make its ranges or arrays smaller", maxWork)
	}
}

func (e env) observing(what string) env {
	e.observer = what
	return e
}
