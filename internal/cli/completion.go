package cli

import (
	"github.com/spf13/cobra"
)

func init() { register(newCompletionCommand) }

// newCompletionCommand stands in for cobra's own, which has no examples and
// exits 0 on a shell that it does not know.
func newCompletionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Long: `Print a script that makes a shell complete commands, flags and the names of the
built-in examples. Put the line for your shell in its start-up file.`,
		Example: `  source <(tacit completion bash)
  source <(tacit completion zsh)
  tacit completion fish | source
  tacit completion powershell | Out-String | Invoke-Expression`,
		Args:      oneArgument("a shell: bash, zsh, fish or powershell"),
		ValidArgs: []cobra.Completion{"bash", "zsh", "fish", "powershell"},
		RunE: func(cmd *cobra.Command, args []string) error {
			root, w := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(w, true)
			case "zsh":
				return root.GenZshCompletion(w)
			case "fish":
				return root.GenFishCompletion(w, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(w)
			}
			return usagef("there is no completion for %q; choose bash, zsh, fish or powershell", args[0])
		},
	}
}
