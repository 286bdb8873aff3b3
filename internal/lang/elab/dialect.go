package elab

import (
	"math"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// dialect is all that the elaborator knows of the differences between the languages.
type dialect struct {
	// typed keeps Booleans and numbers apart. Otherwise they stand for each other, as in C.
	typed bool

	// units lets a number be a decimal or a duration, and holds all times to one scale.
	// It needs checked.
	units bool

	// checked refuses what is sure to fault or could overflow, where others leave that to a run.
	checked bool

	// prunes skips what a constant condition rules out, mistakes included.
	prunes bool

	computedInstances bool // a variable can pick an instance of a template
	callsIndex        bool // a(1,2) is a[1][2], for any array
	capitalBooleans   bool // True and FALSE are Booleans, as in YAML, unless they are declared
	emptyRanges       bool // a quantifier or a select may go through no value
	lowerBoundFirst   bool // x == 3 is x >= 3 && x <= 3, which is the order that explanations show

	// inOrder lets an automaton see only the names that are declared before it.
	inOrder bool

	// recovers goes on after a mistake, to find the others.
	recovers bool

	largestBound int64    // of a clock; 0 leaves that to the scale of times
	separator    string   // between the statements of a transition
	builtins     []string // the functions that need no declaration

	words wording
	costs *costs
}

var nativeDialect = dialect{
	typed: true, units: true, checked: true, recovers: true,
	computedInstances: true, callsIndex: true, capitalBooleans: true, emptyRanges: true,
	separator: "; ", builtins: []string{"min", "max", "abs", "int", "assert", "len", "clear"},
	words: nativeWording{}, costs: &nativeCosts,
}

// uppaalDialect is also that of TACK's models.
var uppaalDialect = dialect{
	prunes: true, inOrder: true, lowerBoundFirst: true,
	largestBound: math.MaxInt32, separator: ", ", builtins: []string{"abs"},
	words: uppaalWording{}, costs: &uppaalCosts,
}

// tackDialect is that of TACK's formulas. They have no quantifiers, so nothing in them can grow.
var tackDialect = dialect{lowerBoundFirst: true, words: uppaalWording{}, costs: &costs{limit: math.MaxInt32}}

// looseDialect is that of a native formula about an imported model, whose Booleans are numbers.
func looseDialect() *dialect {
	loose := nativeDialect
	loose.typed = false
	return &loose
}

// wording words the mistakes that every language can have, in the terms and with the remedies of
// one. A mistake that only one language can have is worded where it is found.
type wording interface {
	unknownName(e env, name string, pos source.Pos) error
	noMember(e env, x *ast.Expr, owner entity) error
	declaredTwice(name ast.Name, earlier entity) error

	notValue(x *ast.Expr, meaning entity) error
	notArray(x *ast.Expr, meaning entity) error
	notCallable(call *ast.Expr, meaning entity) error
	notAssignable(x *ast.Expr, meaning entity) error
	notChannel(x *ast.Expr, meaning entity) error
	notType(written *ast.Type, meaning entity) error
	notConstant(x *ast.Expr) error

	emptyRange(written *ast.Type, r model.Range) error
	wideRange(written *ast.Type, r model.Range) error
	largeArray(written *ast.Type, elements int64) error
	badInitialValue(pos source.Pos, value int64, r model.Range) error

	sumOfClocks(x *ast.Expr) error
	clockOnUrgentChannel(edge *ast.Edge) error
}
