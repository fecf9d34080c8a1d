package configs_test

import (
	"strings"
	"testing"

	"github.com/tacit-swarm/tacit/actors"
	"github.com/tacit-swarm/tacit/configs"
)

func run(t *testing.T, name string, overrides ...string) *actors.Result {
	t.Helper()
	s, err := configs.Load(name, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := actors.Run(t.Context(), s, actors.Options{})
	if err != nil || result.Status != actors.Finished {
		t.Fatalf("%s %q: %v, %+v", name, overrides, err, result)
	}
	return result
}

func TestEveryExampleLoadsWithoutAWarning(t *testing.T) {
	for _, example := range configs.Examples() {
		if !strings.HasPrefix(example.Text, "# "+example.Description+"\n") || len(example.Description) > 100 {
			t.Errorf("%s: the first line is no short description: %q", example.Name, example.Description)
		}
		if s, err := configs.Load(example.Name); err != nil || len(s.Warnings) > 0 {
			t.Errorf("%s: %v, %+v", example.Name, err, s)
		}
	}
}

func TestExamplesThatClaimAgreementReachIt(t *testing.T) {
	for _, name := range []string{
		"paper", "paper-fig2a", "paper-fig2b", "observer", "leader", "leader-observer", "switching",
		"time-only", "periodic", "quadrotors", "spacecraft", "formation",
	} {
		if r := run(t, name); r.ConsensusError > 0.01*r.InitialError {
			t.Errorf("%s: the error goes from %v to %v", name, r.InitialError, r.ConsensusError)
		}
	}
}

func TestExamplesShowWhatTheirCommentsSay(t *testing.T) {
	leakage, disturbance := run(t, "leakage"), run(t, "disturbance")
	for claim, holds := range map[string]bool{
		"the leader broadcasts once":      run(t, "leader").Counts[0].Broadcasts == 1,
		"periodic takes 2,400 broadcasts": run(t, "periodic").Broadcasts == 2400,
		"leaking weights fall back":       leakage.Final.Weights[0] < leakage.PeakWeight/10,
		"leakage leaves an error":         leakage.ConsensusError > 100*run(t, "leakage", "protocol.rho=0", "duration=40").ConsensusError,
		"a constant threshold leaves an error": run(t, "constant-threshold").ConsensusError >
			100*run(t, "constant-threshold", "protocol.nu=0.5").ConsensusError,
		"a disturbed error stays bounded": disturbance.ConsensusError < 0.1*disturbance.InitialError,
	} {
		if !holds {
			t.Errorf("not so: %s", claim)
		}
	}
}
