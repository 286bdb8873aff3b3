package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/internal/core/inorder"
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
	f.registerMethod(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&f.formulas, "formula", nil, "check this `formula` instead of the properties; may be repeated")
	flags.StringArrayVar(&f.states, "reach", nil, "check that some run reaches this `state`; may be repeated")
	flags.StringArrayVar(&f.properties, "property", nil, "check only the property with this `name`; may be repeated")
	flags.BoolVar(&f.json, "json", false, "print one JSON object for each property")
	flags.StringVar(&f.report, "report", "", "write all the results, failures first, to this HTML `file`")
	flags.StringVar(&f.vcd, "vcd", "", "write the run of the first failure, or else the last run, to this `file`, for waveform viewers")
	cmd.MarkFlagsMutuallyExclusive("formula", "reach", "property")
	return cmd
}

func (f *checkFlags) options(cmd *cobra.Command) ([]tatest.Option, error) {
	options, err := f.modelFlags.options(cmd)
	options = append(options, tatest.WithTimeout(f.timeout), tatest.WithSolver(f.solver), tatest.WithQueries(f.queries))
	for _, optional := range []struct {
		given  bool
		option tatest.Option
	}{
		{f.allowVacuous, tatest.AllowVacuous()},
		{f.strict, tatest.Strict()},
		{f.noSymmetry, tatest.WithoutSymmetry()},
		{f.megabytes > 0, tatest.WithMemoryLimit(int64(f.megabytes) << 20)},
		{cmd.Flags().Changed("bound"), tatest.WithBound(f.bound)},
		{cmd.Flags().Changed("sampling"), tatest.WithSampling(f.sampling)},
	} {
		if optional.given {
			options = append(options, optional.option)
		}
	}
	return options, err
}

func (f *checkFlags) run(cmd *cobra.Command, patterns []string) (status, error) {
	report, _ := tatest.NewReport(tatest.WithReport(f.report), tatest.WithVCD(f.vcd))
	out := &output{cmd: cmd, json: f.json, strict: f.strict, said: map[string]bool{}, report: report}
	options, err := f.options(cmd)
	if err != nil {
		out.refuse(err)
		return out.status, report.Save()
	}
	for _, pattern := range patterns {
		paths, err := tatest.Glob(pattern)
		out.refuse(err)
		for _, path := range paths {
			net, err := tatest.Load(path, options...)
			out.refuse(err)
			if err == nil {
				f.checkModel(cmd, net, options, out)
			}
		}
	}
	return out.status, report.Save()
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
	options = append(slices.Clip(options), tatest.Sharing())
	inorder.Each(questions, f.workers(), func(question string, turn inorder.Turn) {
		if cmd.Context().Err() != nil {
			turn.Wait()
			out.status = out.status.worse(onlyUnknown)
			out.report.Add(nil, fmt.Errorf("%s was not checked: %w", question, context.Cause(cmd.Context())))
			return
		}
		meter := startProgress(cmd.ErrOrStderr(), oneLine(question), turn.Come)
		result, err := decide(cmd.Context(), net, question, append(slices.Clip(options), meter.option())...)
		meter.stop()
		turn.Wait()
		if err == nil || errors.Is(err, tatest.ErrWarning) {
			out.record(result, err)
			out.show(result)
		} else {
			out.refuse(err)
		}
	})
}

// workers returns how many checks may run side by side. A limit on memory is for one at a time.
func (f *checkFlags) workers() int {
	if f.megabytes > 0 {
		return 1
	}
	return runtime.GOMAXPROCS(0)
}

// chosenProperties keeps the order of the file. Names that it lacks come first, for the check to refuse.
func (f *checkFlags) chosenProperties(net *spec.Network) ([]string, error) {
	names, err := net.PropertyNames()
	if len(f.properties) == 0 {
		return names, err
	}
	unknown := slices.DeleteFunc(slices.Clone(f.properties), func(name string) bool { return slices.Contains(names, name) })
	known := slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(f.properties, name) })
	return append(unknown, known...), nil
}
