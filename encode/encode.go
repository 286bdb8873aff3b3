// Package encode shows what a bounded check gives to the solver: the network and the negated
// formula as CLTLoc, and that as SMT-LIB.
//
// Both describe the counterexamples to one formula. They leave out the searches for faults and for
// vacuity, so "unsat" alone says less than the verdict Holds.
package encode

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// CLTLoc returns, as text for people, the CLTLoc formula whose words are the runs of net that
// violate formula. Its clocks count the largest unit that divides every time bound.
func CLTLoc(net *spec.Network, formula string, options ...tatest.Option) (string, error) {
	t, _, err := translated(net, formula, options)
	if err != nil {
		return "", err
	}
	return t.String(), nil
}

// SMTLIB returns a script that is satisfiable if a run of net violates formula within bound steps.
// It is in the bit-vector encoding, unless tatest.WithEncoding chooses Arithmetic or Direct.
func SMTLIB(net *spec.Network, formula string, bound int, options ...tatest.Option) (string, error) {
	if bound < 1 {
		return "", errors.New("SMT-LIB needs a bound of 1 or more")
	}
	t, encoding, err := translated(net, formula, append([]tatest.Option{tatest.WithBound(bound)}, options...))
	if err != nil {
		return "", err
	}
	if encoding == bmc.Auto {
		encoding = bmc.BitVector
	}
	return bmc.Script(t.Formula, encoding, bound), nil
}

func translated(net *spec.Network, formula string, options []tatest.Option) (*translate.Translation, bmc.Encoding, error) {
	c, err := config.New(options)
	if net == nil {
		err = errors.Join(err, query.ErrNilNetwork)
	}
	if err != nil {
		return nil, 0, err
	}
	p, err := net.Compile(query.Request{Formula: formula, Settings: c.Settings})
	if err != nil {
		return nil, 0, err
	}
	goal, err := check.Refutation(p)
	if err != nil {
		return nil, 0, err
	}
	t, err := translate.New(p.Net, goal, translate.Options{Logarithmic: c.Encoding == bmc.Direct})
	return t, c.Encoding, err
}
