package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// modelFlags say how a model is read.
type modelFlags struct {
	sets             []string
	semantics, edges string
	liveness         []string
	encoding         string
}

// registerRuns adds the flags that decide which runs a model has.
func (f *modelFlags) registerRuns(cmd *cobra.Command) {
	f.encoding = string(tatest.Auto)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.sets, "set", nil, "override a constant, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&f.semantics, "semantics", "", "simultaneous or interleaved")
	flags.StringVar(&f.edges, "edges", "", "left-closed, right-closed or unrestricted")
}

func (f *modelFlags) register(cmd *cobra.Command) {
	f.registerRuns(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&f.liveness, "liveness", nil, "none, or any of weak-transition, strong-transition, weak-guard, strong-guard")
	flags.StringVar(&f.encoding, "encoding", "auto", "auto, bitvector, arithmetic or direct")
}

// registerMethod adds the flags that say how each check is made.
func (f *checkFlags) registerMethod(cmd *cobra.Command) {
	f.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.queries, "queries", "", "take the properties of an Uppaal or TACK model from this `file`")
	flags.IntVar(&f.bound, "bound", 0, "search this many `steps` with a solver; without it, every run is covered")
	flags.StringVar(&f.sampling, "sampling", "", "check through discrete time with this `period`")
	flags.StringVar(&f.solver, "solver", "", "z3, cvc5, none, or any `command` that reads SMT-LIB")
	flags.DurationVar(&f.timeout, "timeout", tatest.DefaultTimeout, "the time for each check")
	flags.Uint32Var(&f.megabytes, "memory", 0, "the `megabytes` that the built-in engine or Z3 may store (default a share of the machine's)")
	flags.BoolVar(&f.allowVacuous, "allow-vacuous", false, "let a formula pass that holds for an empty reason")
	flags.BoolVar(&f.strict, "strict", false, "let any warning fail the check")
	flags.BoolVar(&f.noSymmetry, "no-symmetry", false, "do not let the built-in engine use symmetry among instances")
}

func (f *modelFlags) options(cmd *cobra.Command) ([]tatest.Option, error) {
	options := []tatest.Option{tatest.WithEncoding(tatest.Encoding(f.encoding))}
	for _, set := range f.sets {
		name, value, err := splitSetting(set)
		if err != nil {
			return nil, err
		}
		options = append(options, tatest.WithConstant(name, value))
	}
	if cmd.Flags().Changed("semantics") {
		options = append(options, tatest.WithSemantics(spec.Semantics(f.semantics)))
	}
	if cmd.Flags().Changed("edges") {
		options = append(options, tatest.WithEdges(spec.Edges(f.edges)))
	}
	if cmd.Flags().Changed("liveness") {
		conditions := make([]spec.Liveness, len(f.liveness))
		for i, name := range f.liveness {
			conditions[i] = spec.Liveness(name)
		}
		options = append(options, tatest.WithLiveness(conditions...))
	}
	return options, nil
}

// flagSet is the flags of any command that reads a model.
type flagSet interface {
	options(*cobra.Command) ([]tatest.Option, error)
}

// load reads a model, and also returns the options that the flags ask for.
func load(cmd *cobra.Command, f flagSet, path string) (*spec.Network, []tatest.Option, error) {
	options, err := f.options(cmd)
	if err != nil {
		return nil, nil, err
	}
	net, err := tatest.Load(path, options...)
	return net, options, err
}

func splitSetting(set string) (name, value string, err error) {
	name, value, _ = strings.Cut(set, "=")
	name = strings.TrimSpace(name)
	if name == "" || value == "" {
		err = fmt.Errorf("--set %s: write it as NAME=VALUE", set)
	}
	return name, value, err
}
