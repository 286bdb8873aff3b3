package smt

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// product is a solver that is known by what it says of itself.
type product struct {
	name string
	says *regexp.Regexp
	// interactive are the flags that make it read commands one by one from a pipe.
	interactive []string
}

var products = []product{
	{z3Name, regexp.MustCompile(`Z3 version|\(:name "Z3"\)`), []string{"-in", "-smt2"}},
	{"cvc5", regexp.MustCompile(`(?i)cvc5 (version|\d)|\(:name "cvc5"\)`), []string{"--lang=smt2", "--incremental"}},
	{"cvc4", regexp.MustCompile(`(?i)cvc4 version|\(:name "cvc4"\)`), []string{"--lang=smt2", "--incremental"}},
	{"yices-smt2", regexp.MustCompile(`Yices \d|\(:name "Yices"\)`), []string{"--incremental"}},
}

// withFlags adds to a command line those of the interactive flags that it does not set itself.
func (p product) withFlags(words []string) []string {
	words = slices.Clone(words)
	for _, flag := range p.interactive {
		name, _, _ := strings.Cut(flag, "=")
		if !slices.ContainsFunc(words, func(word string) bool { return word == name || strings.HasPrefix(word, name+"=") }) {
			words = append(words, flag)
		}
	}
	return words
}

// longestIntroduction is how long a program may take to say what it is.
const longestIntroduction = 10 * time.Second

// identified has the product of each command line that has answered.
var identified sync.Map

// identify asks a program what it is, and returns the zero product if it is none that we know. It asks
// both with a flag and in SMT-LIB, since a solver reads no pipe without its flags, and a wrapper may
// pass no flag on.
func identify(ctx context.Context, words []string) product {
	key := strings.Join(words, "\x00")
	if known, ok := identified.Load(key); ok {
		return known.(product)
	}
	p, err := startProcess(append(slices.Clip(words), "--version"))
	if err != nil {
		return product{} // the first session will say why
	}
	defer p.close()
	ctx, cancel := context.WithTimeout(ctx, longestIntroduction)
	defer cancel()
	answer, _ := p.exchange(ctx, "(get-info :name)\n")
	var found product
	if i := slices.IndexFunc(products, func(p product) bool { return p.says.MatchString(answer) }); i >= 0 {
		found = products[i]
	}
	if ctx.Err() == nil {
		identified.Store(key, found)
	}
	return found
}
