//go:build !unix

package cli

import "os/exec"

// detach does nothing where a browser does not share the terminal's signals.
func detach(*exec.Cmd) {}
