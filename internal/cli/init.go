package cli

import (
	_ "embed" // for the starting scenario
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tacit-swarm/tacit/configs"
)

func init() { register(newInitCommand) }

//go:embed init.yaml
var startingScenario string

const defaultScenarioFile = "scenario.yaml"

func newInitCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented scenario to edit",
		Long: `Init writes a scenario that runs as it is and explains each section. FILE is
` + defaultScenarioFile + ` by default, and - is standard output. It never overwrites a file.`,
		Example: `  tacit init
  tacit init swarm.yaml
  tacit init --from spacecraft orbit.yaml   start from a built-in example`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, path := startingScenario, defaultScenarioFile
			if from != "" {
				example, err := configs.FindExample(from)
				if err != nil {
					return withStatus(exitUsage, err)
				}
				text = example.Text
			}
			if len(args) > 0 {
				path = args[0]
			}
			return writeStartingScenario(cmd, path, text)
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "copy the built-in `example` of this name")
	completeFlag(cmd, "from", completeExample)
	return cmd
}

func writeStartingScenario(cmd *cobra.Command, path, text string) error {
	if path == "-" {
		fmt.Fprint(cmd.OutOrStdout(), text)
		return nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() || strings.HasSuffix(path, "/") {
		path = filepath.Join(path, defaultScenarioFile)
	}
	if strings.EqualFold(filepath.Ext(path), ".json") {
		return usagef("init writes YAML, since JSON has no comments; end the name in .yaml")
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return withStatus(exitUsage, err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return usagef("%s exists already and is left as it is; name another file, as in 'tacit init other.yaml'", path)
	} else if err != nil {
		return withStatus(exitUsage, err)
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	if strings.ContainsAny(path, " \t'&;()") {
		path = strconv.Quote(path)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it, then:\n  tacit check %[1]s\n  tacit run %[1]s\n", safe(path))
	return nil
}
