package bmc

import (
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
)

// text collects commands.
type text struct{ strings.Builder }

func (t *text) Send(commands ...string) {
	for _, c := range commands {
		t.WriteString(c)
	}
}

// Script returns one SMT-LIB query that is satisfiable if f has a word of up to bound steps,
// which ends or loops. A check asks the same piece by piece.
func Script(f *cltloc.Formula, encoding Encoding, bound int) string {
	endings := f.Endings
	if f.Endless {
		lasso := cltloc.NewLasso(f)
		f = &lasso.Formula
		endings = append([]cltloc.Ending{{When: lasso.Region()}}, endings...)
	}
	var out text
	out.Send("(set-logic ALL)\n")
	layout := newUnrolling(encoding, f, &out, bound+1, spelling{})
	layout.reach(bound + 1)
	out.Send(assert(layout.at(f.Initially(), 0)))
	// Each position either ends the word, or has a Step and leaves the ending to those after it.
	rest := "false"
	for position := bound + 1; position >= 0; position-- {
		var ways []string
		for _, ending := range endings {
			if !ending.Midway || position <= bound {
				ways = append(ways, layout.at(ending.When, position))
			}
		}
		if position <= bound {
			ways = append(ways, junction("and", layout.at(f.Step, position), rest))
		}
		rest = "from" + strconv.Itoa(position)
		out.Send("(define-fun ", rest, " () Bool ", junction("or", ways...), ")\n")
	}
	out.Send(assert(rest), "(check-sat)\n")
	return out.String()
}
