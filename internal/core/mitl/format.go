package mitl

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

var spellings = map[Op]string{
	Deadlock: "deadlock", Timelock: "timelock",
	Not: "!", And: "&&", Or: "||", Implies: "->", Iff: "<->",
	Eventually: "F", Always: "G", Until: "U", Release: "R", Count: "count", Once: "O", Historically: "H", Since: "S",
}

// String writes f as a user could, with times as plain numbers.
func (f *Formula) String() string { return f.Format(exact.Number.Decimal) }

// Format writes f as a user could, with each time as format gives it.
func (f *Formula) Format(format func(exact.Number) string) string {
	if f.Op == Not && f.Args[0].Op == Count {
		return fmt.Sprintf("%s <= %d", f.Args[0].Counted(format), f.Args[0].Least-1)
	}
	if f.Op == Count {
		return fmt.Sprintf("%s >= %d", f.Counted(format), f.Least)
	}
	word := spellings[f.Op]
	if f.Op.IsTemporal() && !f.Interval.IsAll() {
		word += f.Interval.Format(format)
	}
	args := make([]string, len(f.Args))
	for i, arg := range f.Args {
		args[i] = arg.Format(format)
		looser := arg.looseness() - f.looseness()
		// `!n == 1` parses as it should, but does not read so.
		misleads := f.Op == Not && arg.Op <= ClockTest && strings.Contains(arg.Text, " ")
		if looser > 0 || looser == 0 && f.looseness() > 0 || misleads {
			args[i] = "(" + args[i] + ")"
		}
	}
	switch f.Op {
	case State, ClockTest:
		return f.Text
	case Deadlock, Timelock:
		return word
	case Not:
		return word + args[0]
	case Eventually, Always, Once, Historically:
		return word + " " + args[0]
	}
	if len(args) == 0 {
		return Constant(f.Op == And).Text
	}
	return strings.Join(args, " "+word+" ")
}

// Counted writes the number that a Count compares, as in count[0,1] P.beat.
func (f *Formula) Counted(format func(exact.Number) string) string {
	operand := f.Args[0].Format(format)
	if strings.ContainsAny(operand, " !") {
		operand = "(" + operand + ")"
	}
	return spellings[Count] + f.Interval.Format(format) + " " + operand
}

func (f *Formula) looseness() int {
	switch f.Op {
	case Until, Release, Since:
		return 1
	case And:
		return 2
	case Or:
		return 3
	case Implies:
		return 4
	case Iff:
		return 5
	}
	return 0
}
