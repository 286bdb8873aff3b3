package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/encode"
)

type encodeFlags struct {
	modelFlags
	formula, to string
	bound       int
}

func encodeCommand() *cobra.Command {
	var f encodeFlags
	cmd := &cobra.Command{
		Use:   "encode FILE --formula TEXT --to cltloc|smtlib",
		Short: "Print what a bounded check gives to the solver",
		Args:  files(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			text, err := f.encode(cmd, paths[0])
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), text)
			}
			return err
		},
	}
	f.register(cmd)
	cmd.Flags().StringVar(&f.formula, "formula", "", "the formula whose counterexamples are encoded")
	cmd.Flags().StringVar(&f.to, "to", "smtlib", "cltloc or smtlib")
	cmd.Flags().IntVar(&f.bound, "bound", 20, "the number of `steps`, for smtlib")
	return cmd
}

func (f *encodeFlags) encode(cmd *cobra.Command, path string) (string, error) {
	if f.formula == "" {
		return "", errors.New("there is nothing to encode; give a formula with --formula")
	}
	net, options, err := load(cmd, f, path)
	switch {
	case err != nil:
		return "", err
	case f.to == "cltloc":
		return encode.CLTLoc(net, f.formula, options...)
	case f.to == "smtlib":
		return encode.SMTLIB(net, f.formula, f.bound, options...)
	}
	return "", fmt.Errorf("--to %s: choose cltloc or smtlib", f.to)
}
