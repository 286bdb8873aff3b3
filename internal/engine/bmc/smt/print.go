package smt

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// Printer writes terms as SMT-LIB.
type Printer struct {
	// Name returns the text that stands for a variable. Nil means Symbol.
	Name func(*Term) string

	// Width is the number of bits of Whole terms, in two's complement. If it is 0 they are reals,
	// which solvers handle faster than a mixture of integers and reals.
	Width int
}

// Symbol returns a name for a variable that owes nothing to what a user wrote.
func Symbol(t *Term) string { return "v" + strconv.Itoa(t.ID) }

// Sort returns the name of a sort.
func (p Printer) Sort(sort Sort) string {
	switch {
	case sort == Bool:
		return "Bool"
	case p.isBits(sort):
		return fmt.Sprintf("(_ BitVec %d)", p.Width)
	}
	return "Real"
}

func (p Printer) isBits(sort Sort) bool { return sort == Whole && p.Width > 0 }

// Declare returns the command that declares a variable.
func (p Printer) Declare(v *Term) string {
	return "(declare-const " + p.Text(v) + " " + p.Sort(v.Sort) + ")\n"
}

// Assert returns the command that asserts t.
func (p Printer) Assert(t *Term) string { return "(assert " + p.Text(t) + ")\n" }

// Text returns t, with each shared part written once.
func (p Printer) Text(t *Term) string {
	return Share(t, func(*Term) bool { return false }, p.Apply)
}

// Share writes t with let for the parts that it uses more than once. It does not look inside the
// terms that isLeaf picks; write gives the text of one term from that of its arguments.
func Share(t *Term, isLeaf func(*Term) bool, write func(t *Term, args []string) string) string {
	s := sharer{isLeaf: isLeaf, write: write, uses: map[*Term]int{}, bound: map[*Term]binding{}}
	s.count(t)
	body := s.text(t)
	var out strings.Builder
	for _, level := range s.levels {
		out.WriteString("(let (" + strings.Join(level, " ") + ") ")
	}
	return out.String() + body.text + strings.Repeat(")", len(s.levels))
}

type sharer struct {
	isLeaf func(*Term) bool
	write  func(*Term, []string) string
	uses   map[*Term]int
	bound  map[*Term]binding
	levels [][]string // the bindings of each let, outermost first
}

type binding struct {
	text  string
	lets  int // how many must be around the text
	depth int // of the text's parentheses
}

// maxDepth keeps the copying of nested text linear.
const maxDepth = 16

func (s *sharer) count(t *Term) {
	s.uses[t]++
	if s.uses[t] == 1 && !s.isLeaf(t) {
		for _, arg := range t.Args {
			s.count(arg)
		}
	}
}

func (s *sharer) text(t *Term) (result binding) {
	if known, ok := s.bound[t]; ok {
		return known
	}
	if len(t.Args) == 0 || s.isLeaf(t) {
		return binding{text: s.write(t, nil)}
	}
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		part := s.text(arg)
		args[i] = part.text
		result.lets = max(result.lets, part.lets)
		result.depth = max(result.depth, part.depth+1)
	}
	result.text = s.write(t, args)
	if s.uses[t] == 1 && result.depth < maxDepth {
		return result
	}
	if result.lets == len(s.levels) {
		s.levels = append(s.levels, nil)
	}
	name := "t" + strconv.Itoa(t.ID)
	s.levels[result.lets] = append(s.levels[result.lets], "("+name+" "+result.text+")")
	s.bound[t] = binding{text: name, lets: result.lets + 1}
	return s.bound[t]
}

var (
	operators    = map[Op]string{Not: "not", And: "and", Or: "or", Ite: "ite", Equal: "=", Less: "<", AtMost: "<=", Add: "+", Sub: "-", Scale: "*"}
	bitOperators = map[Op]string{Equal: "=", Less: "bvslt", AtMost: "bvsle", Add: "bvadd", Sub: "bvsub", Scale: "bvmul"}
)

// Apply writes an operator with its arguments.
func Apply(operator string, args ...string) string {
	return "(" + operator + " " + strings.Join(args, " ") + ")"
}

// Apply writes the outermost operator of t, given the text of its arguments.
func (p Printer) Apply(t *Term, args []string) string {
	switch t.Op {
	case Literal:
		return p.literal(t.Sort, t.Value)
	case Variable:
		if p.Name == nil {
			return Symbol(t)
		}
		return p.Name(t)
	case ToReal:
		return p.toReal(args[0])
	case FloorDiv:
		divisor := p.literal(t.Sort, t.Value)
		if p.isBits(t.Sort) {
			return fmt.Sprintf("(let ((n %s)) (bvsdiv (bvsub n (bvsmod n %s)) %[2]s))", args[0], divisor)
		}
		return Apply("to_real", Apply("to_int", Apply("/", args[0], divisor)))
	case Scale:
		args = []string{p.literal(t.Sort, t.Value), args[0]}
	}
	if p.isBits(t.Args[0].Sort) {
		return Apply(bitOperators[t.Op], args...)
	}
	return Apply(operators[t.Op], args...)
}

func (p Printer) literal(sort Sort, value exact.Number) string {
	switch r := value.Rat(); {
	case sort == Bool:
		return strconv.FormatBool(value.Sign() != 0)
	case p.isBits(sort):
		return fmt.Sprintf("(_ bv%d %d)", new(big.Int).Mod(r.Num(), new(big.Int).Lsh(big.NewInt(1), uint(p.Width))), p.Width)
	case value.Sign() < 0:
		return Apply("-", p.literal(sort, value.Neg()))
	case value.IsInt():
		return r.Num().String() + ".0"
	default:
		return fmt.Sprintf("(/ %d.0 %d.0)", r.Num(), r.Denom())
	}
}

func (p Printer) toReal(whole string) string {
	if p.Width == 0 {
		return whole
	}
	bits := []string{"0.0"}
	for i := range p.Width {
		weight := exact.FromRat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(i))))
		if i == p.Width-1 {
			weight = weight.Neg()
		}
		bits = append(bits, fmt.Sprintf("(ite (= ((_ extract %d %[1]d) n) #b1) %s 0.0)", i, p.literal(Real, weight)))
	}
	return fmt.Sprintf("(let ((n %s)) %s)", whole, Apply("+", bits...))
}
