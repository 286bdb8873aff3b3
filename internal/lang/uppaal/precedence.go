package uppaal

import "github.com/gotatest/go-tatest/internal/core/source"

// In Uppaal 5 the words not, and, or and imply bind as !, && and || do. In Uppaal 4.0 they bound
// more loosely than every symbol, so `not v == 1` meant !(v == 1), and now means (!v) == 1. A file
// does not say which its author had in mind, so the parser warns wherever the two differ.

// chain is what the parser has seen of one run of operators that no bracket divides.
type chain struct {
	negated bool   // by a not in the last operand
	word    string // the last of and, or and imply
	loose   string // a ? or an assignment
	warned  bool

	// These count since the last or or imply, which end an operand in both versions.
	and, bars, implied bool
}

// add notes an infix operator. It returns a word and a symbol that the versions now group differently, if any.
func (c *chain) add(spelling string) (word, symbol string) {
	negated := c.negated
	c.negated = false
	switch spelling {
	case "or", "imply":
		*c = chain{word: spelling, loose: c.loose, warned: c.warned, implied: spelling == "imply"}
	case "and":
		c.word = spelling
		c.and = true
	case "xor": // Uppaal 4.0 had none.
	default:
		if negated {
			return "not", spelling
		}
		c.bars = c.bars || spelling == "||"
		if operators[spelling].level == 0 {
			c.loose = spelling
		}
	}
	switch {
	case c.word != "" && c.loose != "":
		return c.word, c.loose
	case c.bars && c.and:
		return "and", "||"
	case c.bars && c.implied:
		return "imply", "||"
	}
	return "", ""
}

// operator takes an infix operator, and returns its spelling.
func (p *parser) operator() string {
	pos := p.pos()
	spelling := p.take().Text
	word, symbol := p.chain.add(spelling)
	if word != "" && !p.chain.warned && len(p.file.Warnings) < source.MaxMistakes {
		p.chain.warned = true
		p.file.Warnings = append(p.file.Warnings, source.Errorf(pos,
			"%q is applied before %q here, as in Uppaal 5, but Uppaal 4.0 applied it after; add parentheses", word, symbol))
	}
	return spelling
}
