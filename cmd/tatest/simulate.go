package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/tatest"
)

type simulateFlags struct {
	modelFlags
	seed        int64
	steps       int
	timeout     time.Duration
	report, vcd string
}

func simulateCommand() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Show one random run of a model",
		Args:  files(1),
		RunE:  func(cmd *cobra.Command, paths []string) error { return f.run(cmd, paths[0]) },
	}
	f.registerRuns(cmd)
	flags := cmd.Flags()
	flags.Int64Var(&f.seed, "seed", 0, "another `number` gives another run")
	flags.IntVar(&f.steps, "steps", 30, "the `number` of steps")
	flags.DurationVar(&f.timeout, "timeout", tatest.DefaultTimeout, "the time after which the run is cut short")
	flags.StringVar(&f.report, "report", "", "write the run to this HTML `file`, and print only how it ends")
	flags.StringVar(&f.vcd, "vcd", "", "write the run to this `file` too, for waveform viewers")
	return cmd
}

func (f *simulateFlags) run(cmd *cobra.Command, path string) error {
	net, options, err := load(cmd, f, path)
	if err != nil {
		return err
	}
	options = append(options, tatest.WithSeed(f.seed), tatest.WithTimeout(f.timeout), tatest.WithReport(f.report), tatest.WithVCD(f.vcd))
	run, err := tatest.Simulate(cmd.Context(), net, f.steps, options...)
	switch {
	case err != nil:
		return err
	case f.report != "":
		cmd.Println(run.Reason)
	default:
		cmd.Println(run)
	}
	return nil
}
