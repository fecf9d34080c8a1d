package actors

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/configs"
)

// Amend replaces the run's list of faults. The new list must say the same as the
// old about the time before Now. The run is then the very one that would have
// come from starting with the new list.
func (w *Swarm) Amend(faults []configs.Fault) error {
	if w.Done() {
		return ErrFinished
	}
	amended := *w.scenario
	amended.Faults = faults
	if err := amended.Validate(); err != nil {
		return err
	}
	if !reflect.DeepEqual(past(faults, w.at.now), past(w.faults, w.at.now)) {
		return fmt.Errorf("the faults cannot change before %s s, which the run has passed", w.at.now)
	}
	w.faults = slices.Clone(faults)
	plan := w.plan.PlanFaults(w.faults)
	for agent, pid := range w.addresses.agents {
		w.troupe.system.Root.Send(pid, &amend{plan.Of(agent), w.at.now})
	}
	w.lookahead = w.windows()
	return nil
}

// past returns what the faults say about the time before now.
func past(faults []configs.Fault, now clock.Time) []configs.Fault {
	var before []configs.Fault
	for _, fault := range faults {
		if fault.Until = min(fault.Until, now); fault.From < fault.Until {
			before = append(before, fault)
		}
	}
	return before
}
