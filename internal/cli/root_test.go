package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/tacit-swarm/tacit/configs"
)

func everyCommand(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, child := range cmd.Commands() {
		all = append(all, everyCommand(child)...)
	}
	return all
}

func wholeTree() *cobra.Command { return newRoot(newLogging(io.Discard), registered()) }

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	for _, cmd := range everyCommand(wholeTree()) {
		path := cmd.CommandPath()
		var help bytes.Buffer
		if exit := Execute(t.Context(), append(strings.Fields(path)[1:], "--help"), &help, io.Discard); exit != exitOK {
			t.Errorf("%s --help exits %d", path, exit)
		}
		if _, examples, _ := strings.Cut(help.String(), "\nExamples:\n"); cmd.Example == "" || !strings.Contains(examples, path) {
			t.Errorf("%s --help shows no example of it", path)
		}
		if cmd.Short == "" || cmd.Runnable() && (cmd.Args == nil || cmd.RunE == nil) {
			t.Errorf("%s needs a Short, Args and RunE", path)
		}
	}
}

func TestExamplesUseOnlyFlagsThatExist(t *testing.T) {
	root := wholeTree()
	for _, owner := range everyCommand(root) {
		for line := range strings.Lines(strings.ReplaceAll(owner.Example, "\\\n", "")) {
			words := strings.Fields(line)
			if len(words) < 2 || words[0] != "tacit" {
				continue
			}
			cmd, rest, err := root.Find(words[1:])
			if err != nil {
				t.Errorf("%s: %v", line, err)
			}
			for _, word := range rest {
				flag, _, _ := strings.Cut(word, "=")
				if name, ok := strings.CutPrefix(flag, "--"); ok && cmd.Flag(name) == nil {
					t.Errorf("%s has no %s, as in its example %s", cmd.CommandPath(), flag, line)
				}
			}
		}
	}
}

func TestErrorsBecomeStatusesAndPlainMessages(t *testing.T) {
	for _, c := range []struct {
		work    func() error
		exit    int
		message string
	}{
		{func() error { return nil }, exitOK, ""},
		{func() error { return errors.New("no \x1b[2Jluck") }, exitFailure, "error: no \\x1b[2Jluck\n"},
		{func() error { return fmt.Errorf("outer: %w", usagef("inner")) }, exitUsage, "error: outer: inner\n"},
		{func() error { return &configs.Error{Mistakes: []configs.Mistake{{Message: "bad"}}} }, exitUsage, "error: bad\n"},
		{func() error { return context.Canceled }, exitInterrupted, "error: interrupted\n"},
		{func() error { panic("boom") }, exitFailure, "error: internal error: boom (--log-level debug shows where)\n"},
	} {
		cmd := &cobra.Command{Use: "try", RunE: func(*cobra.Command, []string) error { return c.work() }}
		var stderr bytes.Buffer
		if exit := execute(t.Context(), []*cobra.Command{cmd}, []string{"try"}, io.Discard, &stderr); exit != c.exit || stderr.String() != c.message {
			t.Errorf("got %d and %q, want %d and %q", exit, &stderr, c.exit, c.message)
		}
	}
}
