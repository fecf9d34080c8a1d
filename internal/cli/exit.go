package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"syscall"

	"github.com/tacit-swarm/tacit/configs"
	"github.com/tacit-swarm/tacit/protocol"
)

// The exit statuses.
const (
	exitOK          = 0
	exitFailure     = 1   // anything else
	exitUsage       = 2   // the input or the call is wrong
	exitCutShort    = 3   // the swarm diverged or met the event limit
	exitInterrupted = 130 // Ctrl-C
)

// statusError is an error that chooses its exit status.
type statusError struct {
	status int
	err    error
}

func (e *statusError) Error() string { return e.err.Error() }
func (e *statusError) Unwrap() error { return e.err }

// withStatus makes err end the process with status. It leaves nil as it is.
func withStatus(status int, err error) error {
	if err == nil {
		return nil
	}
	return &statusError{status, err}
}

// usagef returns an error which says that the input or the call is wrong.
func usagef(format string, args ...any) error {
	return withStatus(exitUsage, fmt.Errorf(format, args...))
}

// exitStatus returns the status of a process whose command returned err.
func exitStatus(err error) int {
	var chosen *statusError
	switch {
	case err == nil:
		return exitOK
	case errors.As(err, &chosen):
		return chosen.status
	case errors.As(err, new(*configs.Error)), errors.Is(err, protocol.ErrTooFast):
		return exitUsage
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	return exitFailure
}

// trimmed drops the blank lines with which cobra ends some of its errors.
func trimmed(err error) error { return errors.New(strings.TrimSpace(err.Error())) }

// checkedWriter remembers its first error, so that commands need not check
// each line that they print.
type checkedWriter struct {
	to  io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.to.Write(p)
	}
	return n, w.err
}

// failure returns the error to report. A reader that has seen enough and
// closed the pipe, as head does, is none.
func (w *checkedWriter) failure() error {
	if w.err == nil || errors.Is(w.err, syscall.EPIPE) {
		return nil
	}
	return fmt.Errorf("cannot print the result: %w", w.err)
}
