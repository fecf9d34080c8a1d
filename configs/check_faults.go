package configs

import (
	"slices"

	"github.com/tacit-swarm/tacit/clock"
)

// agents checks a list of agents, none of which may be in seen or repeated.
func (c *checker) agents(path string, agents []int, seen map[int]bool) {
	if c.s.Graph.Agents == 0 {
		return
	}
	if len(agents) == 0 {
		c.fail(path, "names no agent; list at least one")
	}
	if seen == nil && !slices.IsSorted(agents) {
		seen = make(map[int]bool, len(agents))
	}
	for i, agent := range agents {
		switch {
		case !c.s.hasAgent(agent):
			c.fail(item(path, i), "is the index %d, but there are %s, from 0", agent, counted(c.s.Graph.Agents, "agent"))
			return
		case seen[agent] || i > 0 && agent == agents[i-1]:
			c.fail(item(path, i), "names agent %s a second time; list each once", c.s.agentName(agent))
			return
		case seen != nil:
			seen[agent] = true
		}
	}
}

// vector checks that there is a number per something, if it is known how many.
func (c *checker) vector(path string, values []float64, length int, per string) {
	if length > 0 && len(values) != length {
		c.fail(path, "has %s, but needs one per %s, so %d", counted(len(values), "number"), per, length)
	} else if i := slices.IndexFunc(values, outOfRange); i >= 0 {
		c.finite(item(path, i), values[i])
	}
}

func (c *checker) checkDisturbance(path string, d *Disturbance) {
	c.agents(path+".agents", d.Agents, nil)
	c.vector(path+".amplitude", d.Amplitude, c.s.states(), "state")
	switch d.Kind {
	case Sine:
		c.finite(path+".omega", d.Omega)
		c.rate(path+".omega", "it", d.Omega)
		c.finite(path+".phase", d.Phase)
	case Noise:
		c.period(path+".hold", d.Hold, c.s.Duration)
	case Constant:
	default:
		c.fail(path+".kind", "must be %s", series(texts(disturbanceKinds), "or"))
	}
}

func (c *checker) checkFault(path string, f *Fault) {
	c.time(path+".from", f.From)
	if f.Until != clock.Never && c.time(path+".until", f.Until) && f.Until < f.From {
		c.fail(path+".until", "is %v s, before the fault starts at %v s; make it later, or leave it out for a fault that lasts", f.Until, f.From)
	}
	c.checkTarget(path, f)
	switch f.Kind {
	case Jam:
		c.period(path+".period", f.Period, min(f.Until, c.s.Duration)-f.From)
		c.share(path+".duty", f.Duty)
	case Lie:
		c.vector(path+".offset", f.Offset, c.s.states(), "state")
	case Actuator:
		c.share(path+".effectiveness", f.Effectiveness)
	case Sensor:
		per := "state"
		if c.s.Protocol.Observer {
			per = "output, with an observer"
		}
		c.vector(path+".bias", f.Bias, c.s.measurements(), per)
	case Degrade:
		c.checkDegrade(path, f)
	case LinkDown, Partition, Crash:
	default:
		c.fail(path+".kind", "must be %s", series(texts(faultKinds), "or"))
	}
}

// checkTarget checks the agents, edges or groups that a fault strikes.
func (c *checker) checkTarget(path string, f *Fault) {
	switch f.Kind {
	case LinkDown, Degrade:
		if f.Kind == LinkDown && len(f.Edges) == 0 {
			c.fail(path+".edges", "names no link; list at least one")
		}
		for i, edge := range f.Edges {
			if c.complaints <= maxMistakes {
				c.edge(item(path+".edges", i), edge)
			}
		}
	case Partition:
		if len(f.Groups) == 0 {
			c.fail(path+".groups", "names no group; list at least one")
		}
		seen := map[int]bool{}
		for i, group := range f.Groups {
			c.agents(item(path+".groups", i), group, seen)
		}
	case Jam, Crash, Lie, Actuator, Sensor:
		c.agents(path+".agents", f.Agents, nil)
	}
}

func (c *checker) checkDegrade(path string, f *Fault) {
	if f.Delay == nil && f.Jitter == nil && f.Loss == nil && f.Duplicate == nil {
		c.fail(path, "changes nothing; give it %s", series(faultKeys[Degrade][1:], "or"))
	}
	var channel Channel
	copyFrom(&channel.Delay, f.Delay)
	copyFrom(&channel.Jitter, f.Jitter)
	copyFrom(&channel.Loss, f.Loss)
	copyFrom(&channel.Duplicate, f.Duplicate)
	c.channel(path, channel, Channel{})
}

func copyFrom[T any](to, from *T) {
	if from != nil {
		*to = *from
	}
}

func (c *checker) checkDefences() {
	d := c.s.Defences
	c.time("defences.retransmit.after", d.Retransmit.After)
	const maxTries = 1_000_000
	if d.Retransmit.Tries < 0 || d.Retransmit.Tries > maxTries {
		c.fail("defences.retransmit.tries", "is %d, but must be from 0 to %d", d.Retransmit.Tries, maxTries)
	}
	if c.time("defences.heartbeat", d.Heartbeat) && d.Heartbeat > 0 {
		c.period("defences.heartbeat", d.Heartbeat, c.s.Duration)
	}
	switch {
	case !c.time("defences.timeout", d.Timeout) || d.Timeout == 0:
	case d.Heartbeat == 0:
		c.fail("defences.timeout", "would drop neighbours that are merely quiet; add a shorter heartbeat, such as heartbeat: %v", d.Timeout/5*2)
	case d.Timeout <= d.Heartbeat:
		c.fail("defences.timeout", "is %v s, but must be longer than the heartbeat of %v s, or healthy neighbours are dropped", d.Timeout, d.Heartbeat)
	}
}
