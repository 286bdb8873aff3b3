// Command tatest checks networks of timed automata against MITL formulas.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// status is an exit status.
type status int

const (
	asExpected  status = 0
	unexpected  status = 1
	badInput    status = 2
	onlyUnknown status = 3
)

// worse returns the status that a caller most needs to hear of.
func (s status) worse(other status) status {
	rank := map[status]int{onlyUnknown: 1, unexpected: 2, badInput: 3}
	if rank[other] > rank[s] {
		return other
	}
	return s
}

// lastWords is how long an interrupted command has to say how far it got. Reading a file, for one,
// cannot be cancelled.
const lastWords = 850 * time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second interrupt ends the process at once
		time.Sleep(lastWords)
		fmt.Fprintln(os.Stderr, "interrupted")
		os.Exit(int(onlyUnknown))
	})
	os.Exit(int(run(ctx, os.Args[1:], os.Stdout, os.Stderr)))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (result status) {
	root := &cobra.Command{
		Use:   "tatest",
		Short: "Model checking for timed protocols",
		Long: "tatest checks networks of timed automata against MITL formulas.\n\n" +
			"Exit status: 0 all as expected, 1 some verdict is not the expected one,\n" +
			"2 bad input or usage, 3 only unknowns stand in the way.",
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
		RunE: func(cmd *cobra.Command, _ []string) error {
			return fmt.Errorf("name a command\n\n%s", cmd.UsageString())
		},
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	root.AddCommand(checkCommand(&result), tuneCommand(&result), simulateCommand(), drawCommand(), encodeCommand(), convertCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.ExecuteContext(ctx); err != nil {
		root.PrintErrln(err)
		return badInput
	}
	return result
}

// files accepts from one argument up to most, or any number if that is 0.
func files(most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 || most > 0 && len(args) > most {
			return fmt.Errorf("got %d files; usage: %s", len(args), cmd.UseLine())
		}
		return nil
	}
}
