package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tacit-swarm/tacit/configs"
)

func init() { register(newSchemaCommand) }

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files",
		Long: `Schema prints a JSON Schema, with which an editor completes and explains the
keys of a scenario. Save it, and start the scenario with the line

  # yaml-language-server: $schema=tacit.schema.json

or, in JSON, add the key "$schema": "tacit.schema.json".`,
		Example:           "  tacit schema > tacit.schema.json",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			fmt.Fprint(cmd.OutOrStdout(), configs.Schema())
			return nil
		},
	}
}
