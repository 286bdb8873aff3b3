package main

import (
	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/spec"
)

func convertCommand() *cobra.Command {
	var queries string
	var sets []string
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Print a model of any format as YAML, as far as YAML can say it",
		Args:  files(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			var options []spec.Option
			if queries != "" {
				options = append(options, spec.Queries(queries))
			}
			for _, set := range sets {
				name, value, err := splitSetting(set)
				if err != nil {
					return err
				}
				options = append(options, spec.Set(name, value))
			}
			text, err := spec.Convert(paths[0], options...)
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&queries, "queries", "", "take the properties from this `file`")
	cmd.Flags().StringArrayVar(&sets, "set", nil, "override a constant, as `NAME=VALUE`; may be repeated")
	return cmd
}
