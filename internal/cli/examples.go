package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tacit-swarm/tacit/configs"
)

func init() { register(newExamplesCommand) }

func newExamplesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the built-in scenarios, or print one",
		Long: `Examples lists the built-in scenarios. Every command that takes a scenario
file takes their names too. With a name, it prints that scenario's text.`,
		Example: `  tacit examples
  tacit examples quadrotors              read one
  tacit run quadrotors                   run it
  tacit init --from quadrotors my.yaml   copy it, to edit`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(cmd *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return completeExample(cmd, args, prefix)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listExamples(cmd, asJSON)
			}
			example, err := configs.FindExample(args[0])
			if err != nil {
				return withStatus(exitUsage, err)
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), example)
			}
			fmt.Fprint(cmd.OutOrStdout(), example.Text)
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, with name, description and text")
	return cmd
}

func listExamples(cmd *cobra.Command, asJSON bool) error {
	if asJSON {
		return printJSON(cmd.OutOrStdout(), configs.Examples())
	}
	t := newTable("ll")
	for _, example := range configs.Examples() {
		t.row(example.Name, example.Description)
		t.tint(toneStrong, 0)
	}
	t.print(cmd.OutOrStdout())
	if terminalWidth(cmd.OutOrStdout()) > 0 {
		fmt.Fprintln(cmd.OutOrStdout(), "\nRun one with 'tacit run NAME', or read it with 'tacit examples NAME'.")
	}
	return nil
}

func completeExample(_ *cobra.Command, _ []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, example := range configs.Examples() {
		if strings.HasPrefix(example.Name, prefix) {
			names = append(names, cobra.CompletionWithDesc(example.Name, example.Description))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
