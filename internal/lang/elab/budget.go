package elab

import "github.com/gotatest/go-tatest/internal/core/source"

// MaxParts limits what a native model and one formula expand to. A part is an operator or a name,
// and stands for about 32 bytes of the result; larger things count as several.
const MaxParts = 3_000_000

// The other limits on what a model may expand to.
const (
	maxCells     = 100_000 // in one array or struct, and values of one imported quantifier or select
	maxProcesses = 10_000  // on a system line, or of one native template
	maxUnrolled  = 256     // copies of a loop's body, beyond which it stays a loop
	maxTypeDepth = 32      // of arrays and structs inside each other
	maxCallDepth = 200
	maxClauses   = 256 // alternatives that the clock comparisons of one guard come to
)

// declarationParts is for a variable, location, transition or call, which is larger than an operator.
const declarationParts = 12

// costs says how many parts each step counts as, beyond the one for an operator or a name.
// The manual states a limit for each language, and these give the limits their meaning.
type costs struct {
	limit    int64
	tooLarge string // the message, with a verb for the limit

	wrapper   int // a node that only hands on to another step, such as a parenthesis
	condition int // a connective or a comparison in a guard or an invariant
	formula   int // the same in a property
	statement int // an assignment, a type or a declaration

	// Some things are paid for ahead, all at once, and others one by one as they are made.
	valueAhead, value           int // of a quantifier or a select
	cellAhead, cell             int
	locationAhead, location     int
	transition, transitionAfter int
	name                        int // that is declared

	clockBound int // for each operator in it
	tableEntry int // for each entry of a constant array that an index could mean
	symbol     int // for each element or field that a formula can name

	// The bytes of a text that count as one part. With 0 it is free.
	quoteBytes, labelBytes, transitionBytes, invariantBytes, nameBytes int
}

var nativeCosts = costs{
	limit:    MaxParts,
	tooLarge: "templates, arrays and quantifiers expand to more than %d parts; use smaller ranges",

	wrapper: 1, condition: 2, formula: 8,
	valueAhead: 1, cellAhead: declarationParts, locationAhead: declarationParts,
	transitionAfter: declarationParts, name: declarationParts,
	quoteBytes: 32, transitionBytes: 32, invariantBytes: 32,
}

var uppaalCosts = costs{
	limit: 2_000_000,
	tooLarge: "with its templates, selects, quantifiers and functions expanded, the model has more than %d operations; " +
		"make its ranges or arrays smaller",

	condition: 6, formula: 6, statement: 1,
	value: 1, cell: declarationParts, location: declarationParts, transition: declarationParts,
	clockBound: 1, tableEntry: 4, symbol: 2,
	quoteBytes: 16, labelBytes: 16, nameBytes: 16,
}

// Budget counts parts. The zero value has spent none.
type Budget struct {
	spent     int64
	exhausted bool
}

// Spend counts more parts. Once there are too many it is an error, and source.ErrReported after that.
func (b *Budget) Spend(parts int, pos source.Pos) error {
	if b.exhausted {
		return source.ErrReported
	}
	return b.spend(int64(parts), &nativeCosts, pos)
}

// Exhausted reports whether there were too many parts.
func (b *Budget) Exhausted() bool { return b.exhausted }

func (b *Budget) spend(parts int64, c *costs, pos source.Pos) error {
	b.spent += min(parts, c.limit+1)
	b.exhausted = b.spent > c.limit
	if b.exhausted {
		return source.Errorf(pos, c.tooLarge, c.limit)
	}
	return nil
}

// spend throws a mistake at pos if these parts are too many.
func (e *env) spend(parts int, pos source.Pos) {
	switch {
	case parts == 0:
	case e.budget.exhausted && e.recovers:
		source.Throw(source.ErrReported)
	default:
		source.Throw(e.budget.spend(int64(parts), e.costs, pos))
	}
}

// spendText pays for the bytes of a text that the result keeps.
func (e *env) spendText(bytes, bytesPerPart int, pos source.Pos) {
	if bytesPerPart > 0 {
		e.spend(bytes/bytesPerPart, pos)
	}
}
