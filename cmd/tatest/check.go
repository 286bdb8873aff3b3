package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

type checkFlags struct {
	modelFlags
	formulas, states         []string
	queries                  string
	properties               []string
	bound                    int
	sampling, solver         string
	timeout                  time.Duration
	megabytes                uint32
	allowVacuous, noSymmetry bool
	strict                   bool
	json                     bool
	report, vcd              string
}

func checkCommand(result *status) *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Check each file's properties, or one formula",
		Args:  files(0),
		RunE: func(cmd *cobra.Command, patterns []string) (err error) {
			*result, err = f.run(cmd, patterns)
			return err
		},
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.formulas, "formula", nil, "check this `formula` instead of the properties; may be repeated")
	flags.StringArrayVar(&f.states, "reach", nil, "check that some run reaches this `state`; may be repeated")
	flags.StringArrayVar(&f.properties, "property", nil, "check only the property with this `name`; may be repeated")
	flags.StringVar(&f.queries, "queries", "", "take the properties of an Uppaal or TACK model from this `file`")
	flags.IntVar(&f.bound, "bound", 0, "search this many `steps` with a solver; without it, every run is covered")
	flags.StringVar(&f.sampling, "sampling", "", "check through discrete time with this `period`")
	flags.StringVar(&f.solver, "solver", "", "z3, cvc5, none, or any `command` that reads SMT-LIB")
	flags.DurationVar(&f.timeout, "timeout", config.DefaultTimeout, "the time for each check")
	flags.Uint32Var(&f.megabytes, "memory", 0, "the `megabytes` that the built-in engine may store (default a share of the machine's)")
	flags.BoolVar(&f.allowVacuous, "allow-vacuous", false, "let a formula pass that holds for an empty reason")
	flags.BoolVar(&f.strict, "strict", false, "let any warning fail the check")
	flags.BoolVar(&f.noSymmetry, "no-symmetry", false, "do not let the built-in engine use symmetry among instances")
	flags.BoolVar(&f.json, "json", false, "print one JSON object for each property")
	flags.StringVar(&f.report, "report", "", "write the first failure, or else the last trace, to this HTML `file`")
	flags.StringVar(&f.vcd, "vcd", "", "write the same trace to this `file`, for waveform viewers")
	cmd.MarkFlagsMutuallyExclusive("formula", "reach", "property")
	return cmd
}

func (f *checkFlags) options(cmd *cobra.Command) []tatest.Option {
	options := append(f.modelFlags.options(cmd), tatest.WithTimeout(f.timeout), tatest.WithSolver(f.solver), func(c *config.Config) {
		c.Queries = f.queries
		c.AllowVacuous = f.allowVacuous
		c.Zone.NoSymmetry = f.noSymmetry
		c.Zone.MemoryLimit = int64(f.megabytes) << 20
	})
	if f.strict {
		options = append(options, tatest.Strict())
	}
	if cmd.Flags().Changed("bound") {
		options = append(options, tatest.WithBound(f.bound))
	}
	if cmd.Flags().Changed("sampling") {
		options = append(options, tatest.WithSampling(f.sampling))
	}
	return options
}

func (f *checkFlags) run(cmd *cobra.Command, patterns []string) (status, error) {
	options := f.options(cmd)
	c, err := config.New(options)
	if err != nil {
		return badInput, err
	}
	out := &output{cmd: cmd, json: f.json, strict: f.strict, said: map[string]bool{}}
	for _, pattern := range patterns {
		paths, err := config.Glob(pattern)
		out.refuse(err)
		for _, path := range paths {
			net, err := c.Load(path)
			out.refuse(err)
			if err == nil {
				f.checkModel(cmd, net, options, out)
			}
		}
	}
	return out.status, out.finish(f.report, f.vcd)
}

// checker is tatest.Check, or one of its like.
type checker func(context.Context, *spec.Network, string, ...tatest.Option) (*tatest.Result, error)

func (f *checkFlags) checkModel(cmd *cobra.Command, net *spec.Network, options []tatest.Option, out *output) {
	decide, questions := checker(tatest.Check), f.formulas
	switch {
	case cmd.Flags().Changed("reach"):
		decide = tatest.CheckReach
		questions = f.states
	case !cmd.Flags().Changed("formula"):
		var err error
		questions, err = f.chosenProperties(net)
		decide = tatest.CheckProperty
		out.refuse(err)
	}
	for _, question := range questions {
		if cmd.Context().Err() != nil {
			out.status = out.status.worse(onlyUnknown)
			return
		}
		meter := startProgress(cmd.ErrOrStderr(), strings.Join(strings.Fields(question), " "))
		result, err := decide(cmd.Context(), net, question, append(slices.Clip(options), meter.option)...)
		meter.stop()
		if err == nil || errors.Is(err, tatest.ErrWarning) {
			out.show(result)
		} else {
			out.refuse(err)
		}
	}
}

func (f *checkFlags) chosenProperties(net *spec.Network) (names []string, err error) {
	for _, property := range net.Properties {
		names = append(names, property.Name)
	}
	if len(f.properties) == 0 {
		return names, config.MustHaveProperties(net)
	}
	for _, name := range f.properties {
		if !slices.Contains(names, name) {
			err = errors.Join(err, fmt.Errorf("%s has no property %q%s", net, name, source.Suggest(name, names)))
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(f.properties, name) }), err
}
