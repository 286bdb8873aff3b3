package smt

import (
	"fmt"
	"strings"
)

// Pigeons says that forty numbers differ among 32 values, which no solver refutes quickly.
func Pigeons() string {
	var text strings.Builder
	var pigeons []string
	for i := range 40 {
		pigeons = append(pigeons, fmt.Sprint("p", i))
		fmt.Fprintf(&text, "(declare-const p%d (_ BitVec 6))(assert (bvult p%[1]d #b100000))", i)
	}
	return text.String() + "(assert " + Apply("distinct", pigeons...) + ")"
}

// Glutton takes Z3 hundreds of megabytes.
const Glutton = `(declare-const a (_ BitVec 512))(declare-const b (_ BitVec 512))(declare-const c (_ BitVec 512))
(assert (= (bvmul a b) (bvadd (bvmul c c) (bvmul a c) (_ bv7 512))))`
