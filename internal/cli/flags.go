package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// choiceFlag adds to flags, a flag set of cmd, a flag that takes and completes
// one of the options. Its default is what value holds now.
func choiceFlag(cmd *cobra.Command, flags *pflag.FlagSet, value *string, name, usage string, options ...string) {
	flags.Var(choice{value, options}, name, usage)
	completeFlag(cmd, name, cobra.FixedCompletions(options, cobra.ShellCompDirectiveNoFileComp))
}

// completeFlag sets the shell completion of a flag that cmd has.
func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(name, complete); err != nil {
		panic(err) // no such flag: a mistake in the command's constructor
	}
}

// completeFolder completes a command's one argument with the names of folders.
func completeFolder(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return nil, cobra.ShellCompDirectiveFilterDirs
}

// oneArgument requires exactly one argument, and says what it should be, as in
// oneArgument("a run folder").
func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch len(args) {
		case 0:
			return fmt.Errorf("%s needs %s", cmd.CommandPath(), what)
		case 1:
			return nil
		}
		return fmt.Errorf("%s takes one argument, %s, but got %d: %q", cmd.CommandPath(), what, len(args), args)
	}
}

// choice is the value of a flag that takes one of a few words.
type choice struct {
	value   *string
	options []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return strings.Join(c.options, "|") }

func (c choice) Set(text string) error {
	text = strings.ToLower(text)
	if !slices.Contains(c.options, text) {
		return fmt.Errorf("choose one of %s", strings.Join(c.options, ", "))
	}
	*c.value = text
	return nil
}
