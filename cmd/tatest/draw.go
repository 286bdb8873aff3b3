package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/tatest"
)

type drawFlags struct {
	modelFlags
	to, report string
}

func drawCommand() *cobra.Command {
	var f drawFlags
	cmd := &cobra.Command{
		Use:   "draw FILE",
		Short: "Draw the automata of a model, as Mermaid, as DOT or as a page",
		Args:  files(1),
		RunE:  func(cmd *cobra.Command, paths []string) error { return f.run(cmd, paths[0]) },
	}
	f.registerRuns(cmd)
	cmd.Flags().StringVar(&f.to, "to", "mermaid", "the `format` to print: mermaid, dot or html")
	cmd.Flags().StringVar(&f.report, "report", "", "write the page to this HTML `file`, and print only what --to asks for")
	return cmd
}

func (f *drawFlags) run(cmd *cobra.Command, path string) error {
	if !slices.Contains([]string{"mermaid", "dot", "html"}, f.to) {
		return fmt.Errorf("--to %s: choose mermaid, dot or html", f.to)
	}
	net, options, err := load(cmd, f, path)
	if err != nil {
		return err
	}
	drawing, err := tatest.Draw(net, append(options, tatest.WithReport(f.report))...)
	if err != nil || f.report != "" && !cmd.Flags().Changed("to") {
		return err
	}
	switch f.to {
	case "html":
		err = drawing.WriteHTML(cmd.OutOrStdout())
	case "dot":
		_, err = io.WriteString(cmd.OutOrStdout(), drawing.DOT())
	default:
		_, err = io.WriteString(cmd.OutOrStdout(), drawing.Mermaid())
	}
	return err
}
