package lower

import "github.com/gotatest/go-tatest/internal/core/source"

// MaxParts limits what templates and quantifiers expand to. A part is an operator or a name, and
// stands for about 32 bytes of the result; larger things count as several.
const MaxParts = 3_000_000

// What larger things count as.
const (
	formulaParts = 8
	// DeclarationParts is for a variable, clock, channel, location, transition or automaton.
	DeclarationParts = 12
	bytesPerPart     = 32
)

// Budget counts parts. The zero value has spent none.
type Budget struct{ spent int64 }

// Spend counts more parts. Once there are too many it is an error, and ErrReported after that.
func (b *Budget) Spend(parts int64, pos source.Pos) error {
	if b.Exhausted() {
		return ErrReported
	}
	if b.spent += min(parts, MaxParts+1); b.Exhausted() {
		return source.Errorf(pos, "templates, arrays and quantifiers expand to more than %d parts; use smaller ranges", MaxParts)
	}
	return nil
}

// Exhausted reports whether Spend has failed.
func (b *Budget) Exhausted() bool { return b.spent > MaxParts }

func (c Context) spend(parts int, pos source.Pos) { must(c.budget.Spend(int64(parts), pos)) }
