package cli

import (
	"os"
	"runtime"
	"runtime/debug"

	cmap "github.com/orcaman/concurrent-map"

	"github.com/tacit-swarm/tacit/configs"
)

// The settings here belong to the whole process, so the library leaves them
// alone. None changes a result.

// shrinkRegistry must come before the first actor system. Proto.Actor spreads
// its registry over 1,024 concurrent maps, each of which has 32 shards of its
// own by default; making those takes longer than the paper's example runs.
func shrinkRegistry() { cmap.SHARD_COUNT = 1 }

// largeSwarm is the size from which memory matters more than collecting it.
const largeSwarm = 50_000

// fitRuntime suits Go's runtime to a run, except where the environment has
// spoken, and returns the function that undoes it.
func fitRuntime(s *configs.Scenario) (undo func()) {
	// Without delay only a handful of agents can act at once, and passing them
	// between cores costs more than it gains. A second core pays only for
	// writing tables, or for setting up a large swarm.
	oneCore := os.Getenv("GOMAXPROCS") == "" && s.Output.Record == configs.RecordSummary &&
		s.Graph.Agents < largeSwarm && s.Network.Channel.Delay == 0 && len(s.Network.Links) == 0
	if oneCore {
		runtime.GOMAXPROCS(1)
	}
	// A running swarm makes hardly any garbage, so it needs little room for it.
	lean, percent := os.Getenv("GOGC") == "" && s.Graph.Agents >= largeSwarm, 0
	if lean {
		percent = debug.SetGCPercent(20)
	}
	return func() {
		if oneCore {
			runtime.SetDefaultGOMAXPROCS()
		}
		if lean {
			debug.SetGCPercent(percent)
		}
	}
}
