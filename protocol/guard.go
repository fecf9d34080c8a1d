package protocol

import "github.com/tacit-swarm/tacit/clock"

// guard holds the timers of the defences, which the paper does not have.
type guard struct {
	beatAt    clock.Time
	silenceAt clock.Time // no neighbour times out before this
	resendAt  clock.Time
	resends   int // that are left
	unacked   int
}

var idleGuard = guard{beatAt: clock.Never, silenceAt: clock.Never, resendAt: clock.Never}

func (g *guard) next() clock.Time { return min(g.beatAt, g.silenceAt, g.resendAt) }

// arm starts the timers that follow a broadcast.
func (a *Agent) arm() {
	g, law := &a.guard, a.law
	if law.Heartbeat > 0 {
		g.beatAt = a.now + law.Heartbeat
	}
	if law.ResendAfter == 0 {
		return
	}
	g.resendAt, g.resends, g.unacked = clock.Never, law.Resends, 0
	for j := range a.frame.links {
		if a.frame.links[j].unacked = a.listens(j); a.frame.links[j].unacked {
			g.unacked++
		}
	}
	if g.unacked > 0 && g.resends > 0 {
		g.resendAt = a.now + law.ResendAfter
	}
}

// heard notes that the neighbour on link j is alive, and acknowledges its packet.
func (a *Agent) heard(j int, seq int64) {
	if a.law.Timeout > 0 && !a.leader {
		a.frame.links[j].heard = a.now
		a.guard.silenceAt = min(a.guard.silenceAt, a.now+a.law.Timeout)
	}
	if a.law.ResendAfter > 0 {
		a.ws.output.Sends = append(a.ws.output.Sends, Send{j, Message{Kind: KindAck, Seq: seq}})
	}
}

func (a *Agent) acknowledged(j int) {
	if l := &a.frame.links[j]; l.unacked {
		l.unacked = false
		if a.guard.unacked--; a.guard.unacked == 0 {
			a.guard.resendAt = clock.Never
		}
	}
}

// expire drops the neighbours that have been silent too long, and asks for a
// heartbeat if the agent itself has.
func (a *Agent) expire() {
	g := &a.guard
	if a.now >= g.beatAt {
		a.want(Heartbeat)
	}
	if a.now < g.silenceAt {
		return
	}
	g.silenceAt = clock.Never
	for j := range a.frame.links {
		if l := &a.frame.links[j]; l.state == LinkActive {
			if deadline := l.heard + a.law.Timeout; deadline > a.now {
				g.silenceAt = min(g.silenceAt, deadline)
			} else {
				a.deactivate(j)
			}
		}
	}
}

// resend repeats the last broadcast, when that is due, to whoever has not
// acknowledged it.
func (a *Agent) resend() {
	g := &a.guard
	if a.now < g.resendAt {
		return
	}
	again := a.sent
	again.Kind = KindResend
	for j := range a.frame.links {
		if a.frame.links[j].unacked {
			a.ws.output.Sends = append(a.ws.output.Sends, Send{j, again})
		}
	}
	g.resendAt += a.law.ResendAfter
	if g.resends--; g.resends == 0 {
		g.resendAt = clock.Never
	}
}
