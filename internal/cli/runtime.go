package cli

import (
	"os"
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

// saveMemory has a large swarm's garbage collected early, unless the environment
// has spoken, and returns the function that undoes it. A running swarm makes
// hardly any garbage, so it needs little room for it.
func saveMemory(s *configs.Scenario) (undo func()) {
	if os.Getenv("GOGC") != "" || s.Graph.Agents < largeSwarm {
		return func() {}
	}
	percent := debug.SetGCPercent(20)
	return func() { debug.SetGCPercent(percent) }
}
