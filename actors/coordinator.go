package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/internal/station"
)

// coordinator is the actor that keeps virtual time. All that reaches it is
// times and counts.
type coordinator struct {
	mailbox mailbox
	clock   *clock.Coordinator
	agents  []route
	halts   chan halt // answers each advance
	// deputies share out the wakes of a crowded turn, each for a range of agents.
	deputies []*actor.PID
	errands  []errand
	latest   int // the deputy that was heard from last

	goal                *advance
	paused              bool
	broadcasts, packets int64 // when the advance began
}

// Receive implements actor.Actor.
func (c *coordinator) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *clock.Report:
		complete := c.clock.Record(message)
		reports.put(message)
		if complete {
			c.proceed(ctx)
		}
	case *reportBundle:
		complete := false
		for i := range message.reports {
			complete = c.clock.Record(&message.reports[i])
		}
		c.latest = c.deputyOf(message.reports[0].Agent)
		bundles.put(message)
		if complete {
			c.proceed(ctx)
		}
	case *advance:
		c.goal, c.paused = message, false
		c.broadcasts, c.packets, _ = c.clock.Counts()
		if message.lookahead == nil {
			c.proceed(ctx)
			return
		}
		c.clock.SetLookahead(message.lookahead)
		c.clock.Poll()
		c.wakeDue(ctx)
	case pause:
		c.paused = true
	case station.Request:
		for i := range c.agents {
			request := collects.get()
			*request = collect{message, c.clock.Mail(int32(i))}
			c.agents[i].send(ctx, request)
		}
	}
}

// proceed starts the next turn, or answers the advance.
func (c *coordinator) proceed(ctx actor.Context) {
	broadcasts, packets, messages := c.clock.Counts()
	spent, until := broadcasts-c.broadcasts+packets-c.packets, c.goal.until
	enough := c.paused || c.goal.budget > 0 && spent >= c.goal.budget
	if c.goal.step {
		enough, until = enough || broadcasts > c.broadcasts, min(until-1, c.clock.First())+1
	}
	if enough && c.clock.Settled() || !c.clock.Begin(until) {
		c.halts <- halt{c.clock.Now(), c.clock.Over(), broadcasts, messages}
		return
	}
	c.wakeDue(ctx)
}

func (c *coordinator) wakeDue(ctx actor.Context) {
	if len(c.deputies) > 0 && len(c.clock.Due()) >= crowdedTurn {
		c.delegate(ctx)
		return
	}
	for _, agent := range c.clock.Due() {
		wake := wakes.get()
		*wake = c.clock.Wake(agent)
		c.agents[agent].send(ctx, wake)
	}
}

func (c *coordinator) deputyOf(agent int32) int { return int(agent) * len(c.deputies) / len(c.agents) }

// delegate gives each deputy the due agents of its range.
func (c *coordinator) delegate(ctx actor.Context) {
	if c.errands == nil {
		c.errands = make([]errand, len(c.deputies))
	}
	due := c.clock.Due()
	for i := range c.errands {
		c.errands[i] = errand{c.clock.Wake(due[0]), c.errands[i].calls[:0]}
	}
	for _, agent := range due {
		e := &c.errands[c.deputyOf(agent)]
		e.calls = append(e.calls, call{agent, c.clock.Wake(agent).Mail})
	}
	// The goroutine woken last runs next on this core. Let that be the deputy that
	// woke the coordinator here, since this core's cache holds its agents.
	for k := range c.errands {
		if i := (c.latest + 1 + k) % len(c.errands); len(c.errands[i].calls) > 0 {
			ctx.Send(c.deputies[i], &c.errands[i])
		}
	}
}
