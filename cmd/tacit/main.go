// Command tacit simulates event-triggered swarms. Run "tacit --help" for its
// commands.
package main

import (
	"os"

	"github.com/tacit-swarm/tacit/internal/cli"
)

func main() { os.Exit(cli.Main()) }
