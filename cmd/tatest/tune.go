package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

type tuneFlags struct {
	checkFlags
	formula, property string
	vary, step        string
}

func tuneCommand(result *status) *cobra.Command {
	var f tuneFlags
	cmd := &cobra.Command{
		Use:   "tune FILE",
		Short: "Find the value of a constant at which a verdict changes",
		Long: "tune checks a property at both ends of a range, and then bisects.\n\n" +
			"Exit status: 0 it found where the verdict changes, 1 both ends agree or a value is vacuous\n" +
			"or a fault, 2 bad input or usage, 3 a value is unknown.",
		Example: "  tatest tune election.yaml --property one-leader --vary LEASE=10s..15s --step 1ms",
		Args:    files(1),
		RunE: func(cmd *cobra.Command, paths []string) (err error) {
			*result, err = f.run(cmd, paths[0])
			return err
		},
	}
	f.registerMethod(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.property, "property", "", "check the property with this `name`")
	flags.StringVar(&f.formula, "formula", "", "check this `formula`")
	flags.StringVar(&f.vary, "vary", "", "the constant and its range, as `NAME=LOW..HIGH`")
	flags.StringVar(&f.step, "step", "", "the `distance` between two values, such as 1ms or 0.001 (default 1 for whole numbers)")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.StringVar(&f.report, "report", "", "write the nearest violation to this HTML `file`")
	cmd.MarkFlagsMutuallyExclusive("formula", "property")
	return cmd
}

// values returns the range that the flags ask for, and its constant.
func (f *tuneFlags) values() (name string, _ tatest.Range, _ error) {
	name, ends, _ := strings.Cut(f.vary, "=")
	name = strings.TrimSpace(name)
	from, to, _ := strings.Cut(ends, "..")
	switch {
	case name == "" || from == "" || to == "" || strings.HasPrefix(to, "."):
		return "", tatest.Range{}, errors.New("give the constant and its range as --vary NAME=LOW..HIGH, such as --vary LEASE=10s..15s")
	case f.step == "" && strings.Trim(from+to, "-0123456789 ") != "":
		return "", tatest.Range{}, errors.New("say how close two values must be, such as --step 1ms or --step 0.001")
	}
	return name, tatest.Vary(name, from, to, cmp.Or(f.step, "1")), nil
}

func (f *tuneFlags) run(cmd *cobra.Command, path string) (status, error) {
	name, values, err := f.values()
	if err != nil {
		return badInput, err
	}
	net, options, err := load(cmd, f, path)
	if err != nil {
		return badInput, err
	}
	tune, question := tatest.Tune, f.formula
	if !cmd.Flags().Changed("formula") {
		tune = tatest.TuneProperty
		question, err = f.chosenProperty(net)
		if err != nil {
			return badInput, err
		}
	}
	trials := &trialProgress{w: cmd.ErrOrStderr(), constant: name}
	trials.start()
	options = append(options, tatest.WithTrials(trials.note), tatest.WithProgress(trials.update), tatest.WithReport(f.report))
	tuning, err := tune(cmd.Context(), net, question, values, options...)
	trials.stop()
	if err != nil && !errors.Is(err, tatest.ErrWarning) {
		return badInput, err
	}
	return f.status(tuning), f.show(cmd, tuning)
}

func (f *tuneFlags) chosenProperty(net *spec.Network) (string, error) {
	if f.property != "" {
		return f.property, nil
	}
	names, err := net.PropertyNames()
	if err != nil {
		return "", err
	}
	if len(names) > 1 {
		return "", fmt.Errorf("say what to check, with --formula or with --property and one of %s", strings.Join(names, ", "))
	}
	return names[0], nil
}

func (f *tuneFlags) status(t *tatest.Tuning) status {
	switch {
	case f.strict && len(t.Warnings) > 0:
		return unexpected
	case t.Found:
		return asExpected
	case t.Undecided != nil && t.Undecided.Verdict == tatest.Unknown:
		return onlyUnknown
	}
	return unexpected
}

// show prints the whole explanation only of a value that stands in the way.
func (f *tuneFlags) show(cmd *cobra.Command, t *tatest.Tuning) error {
	for _, warning := range t.Warnings {
		cmd.PrintErrln("warning:", warning)
	}
	switch {
	case f.json:
		return printJSON(cmd, t)
	case t.Undecided != nil:
		cmd.Println(t)
	case t.Found:
		cmd.Printf("%s\nWith %s=%s: %s\n", t.Reason, t.Constant, t.Violated, t.Result.Reason)
	default:
		cmd.Println(t.Reason)
	}
	return nil
}
