package protocol

import (
	"fmt"

	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/dynamics"
)

// Config is all that is particular to one agent.
type Config struct {
	State    []float64 // x(0)
	Estimate []float64 // χ(0) with an observer; nil is zero
	Offset   []float64 // its place in a formation; nil is zero
	Leader   bool
	Links    []Link // every link that it will ever have; [Agent.Connect] brings one up
	Waves    []Wave
}

// Link holds the constants of one link: dc/dt = κ(−ϱc + dᵀΓd), c(0) = C0.
type Link struct {
	Kappa, Rho, C0 float64
	ToLeader       bool
}

// Wave is a disturbance Amplitude·sin(Omega·t + Phase).
type Wave struct {
	Amplitude    []float64
	Omega, Phase float64
}

// Output is what a round produced. It lives in the round's [Workspace].
type Output struct {
	Sends []Send
	// Cause is NoCause unless the agent broadcast. State is then its new x̃,
	// and ErrorTerm and Threshold are the two sides of f just before.
	Cause                Cause
	State                []float64
	ErrorTerm, Threshold float64
}

// Send is a message for the neighbour on a link.
type Send struct {
	Link    int
	Message Message
}

// Halt says why an agent has given up broadcasting.
type Halt uint8

// The reasons to halt.
const (
	Running  Halt = iota
	Diverged      // a state passed Params.LargestState
	Storm         // it passed Params.EventRate
)

// Agent is one agent. The package's documentation shows how to run it.
type Agent struct {
	law *Law
	ws  *Workspace // during a round
	now clock.Time

	cause        Cause // why it must broadcast in this round
	halt         Halt
	leader, down bool

	frame frame
	drift drift

	tick   clock.Time // of the next periodic broadcast
	sent   Message    // the last broadcast
	guard  guard
	second clock.Time // the whole second in which it has made `rate` triggered broadcasts
	rate   int

	plant *plant // nil until something disturbs or displaces the agent
}

// Init makes a the agent that config describes, at time 0.
func (a *Agent) Init(law *Law, config Config) error {
	n, degree := law.n, len(config.Links)
	*a = Agent{law: law, now: -1, leader: config.Leader, tick: clock.Never, guard: idleGuard}
	if law.Period > 0 && !config.Leader {
		a.tick = law.Period
	}
	a.allocate(degree)
	for j, constants := range config.Links {
		a.frame.links[j] = link{Link: constants, c: constants.C0}
		if config.Leader {
			a.frame.links[j].c = 0
		}
		a.frame.leak = max(a.frame.leak, constants.Kappa*constants.Rho)
	}
	fastest := a.frame.leak
	for _, wave := range config.Waves {
		fastest = max(fastest, wave.Omega, -wave.Omega)
	}
	if fastest*shortestStep > dynamics.Stride {
		return fmt.Errorf("kappa·rho or omega = %g %w", fastest, ErrTooFast)
	}
	a.frame.longest = dynamics.Stride / fastest
	a.frame.pace = firstPace

	own := a.frame.vectors[:n]
	if law.observer() {
		copy(own, config.Estimate)
		for i, x := range config.State {
			a.drift.series[n+i] = own[i] - x
		}
	} else {
		copy(own, config.State)
	}
	dynamics.Series(own).Add(-1, config.Offset)
	if config.Offset != nil || config.Waves != nil {
		a.plant = &plant{offset: config.Offset, waves: config.Waves, Condition: Healthy}
	}
	a.drift.crossing, a.drift.floorFrom = clock.Never, clock.Never
	return nil
}

// allocate puts the agent's numbers side by side, for the sake of the cache.
// Series that outgrow their share move out.
func (a *Agent) allocate(degree int) {
	law := a.law
	mode, h := law.free.Fit(1, 0)
	terms := mode.Terms(h)
	vectors, weights, drift := (degree+1)*law.n, degree*(terms[1]+1), (terms[2]+terms[0]+1)*law.m
	block := make([]float64, vectors+weights+drift+law.n)
	take := func(length, room int) []float64 {
		part := block[:length:room]
		block = block[room:]
		return part
	}
	a.frame.vectors = take(vectors, vectors)
	a.frame.weights = take(0, weights)
	a.drift.series = take(law.m, drift)
	a.sent.State = take(law.n, law.n)
	a.frame.links = make([]link, degree)
}

// Next returns the time of the agent's next round if nothing reaches it first.
// That round need not end in a broadcast.
func (a *Agent) Next() clock.Time {
	return min(a.drift.crossing, a.drift.end, a.tick, a.guard.next())
}

// Halted says whether, and why, the agent has given up broadcasting.
func (a *Agent) Halted() Halt { return a.halt }

// Begin starts a round at a time between the last round and [Agent.Next].
// A crossing of f that is due within [clock.Tie] happens in this round.
func (a *Agent) Begin(now clock.Time, ws *Workspace) {
	a.cause = NoCause
	if a.now < 0 {
		a.cause = Start
	}
	a.now, a.ws = now, ws
	ws.output = Output{Sends: ws.output.Sends[:0]}
	if a.crossed() {
		a.want(Trigger)
	}
	if now >= a.drift.end {
		a.advance()
	}
}

func (a *Agent) crossed() bool { return a.drift.crossing <= a.now+clock.Tie }

func (a *Agent) want(cause Cause) { a.cause = max(a.cause, cause) }

// Connect brings a link up, which makes the agent broadcast.
func (a *Agent) Connect(j int) {
	a.frame.links[j].state = LinkSilent
	a.want(Topology)
}

// Disconnect removes a link. Its weight is kept for when it returns.
func (a *Agent) Disconnect(j int) {
	a.deactivate(j)
	a.acknowledged(j)
	a.frame.links[j].state = LinkRemoved
}

// Connected says whether a link is up.
func (a *Agent) Connected(j int) bool { return a.frame.links[j].state >= LinkSilent }

// Receive hands the agent a message from the neighbour on link j. The link must
// be up and the agent not down.
func (a *Agent) Receive(j int, message *Message) {
	if message.Kind == KindAck {
		if message.Seq == a.sent.Seq {
			a.acknowledged(j)
		}
		return
	}
	l := &a.frame.links[j]
	a.heard(j, message.Seq)
	if message.Seq > l.seq && message.Cause == Restart {
		a.want(Reply)
	}
	if message.Seq > l.seq || message.Seq == l.seq && l.state != LinkActive {
		l.seq = message.Seq
		if !a.leader {
			a.accept(j, message)
		}
	}
}

// End finishes the round: the agent broadcasts if it must, and predicts anew.
func (a *Agent) End() *Output {
	if a.now >= a.tick {
		a.tick += a.law.Period
		a.want(Periodic)
	}
	a.expire()
	if a.drift.stale && a.cause <= Heartbeat {
		a.predict()
		if a.crossed() {
			a.want(Trigger)
		}
	}
	if a.cause != NoCause && !a.down && a.mayBroadcast() {
		a.broadcast()
	} else {
		a.resend()
	}
	if a.drift.stale {
		a.predict()
	}
	output := &a.ws.output
	a.ws = nil
	return output
}

// mayBroadcast applies the limits, and halts the agent at one.
func (a *Agent) mayBroadcast() bool {
	if a.halt != Running {
		return false
	}
	a.advance()
	a.checkGrowth()
	if a.cause == Trigger && a.halt == Running {
		if second := a.now / clock.Second; second != a.second {
			a.second, a.rate = second, 0
		}
		if a.rate++; a.rate > a.law.EventRate {
			a.stop(Storm)
		}
	}
	return a.halt == Running
}

func (a *Agent) stop(why Halt) {
	if a.halt == Running {
		a.halt, a.guard, a.tick = why, idleGuard, clock.Never
	}
}

// broadcast sets x̃ = x and tells the neighbours that listen.
func (a *Agent) broadcast() {
	n, out := a.law.n, &a.ws.output
	a.jump()
	if a.law.Gauges {
		out.ErrorTerm, out.Threshold = a.Inspect(a.now, a.ws, nil)
	}
	e, vectors := a.drift.series[:n], a.frame.vectors
	for at := 0; at < len(vectors); at += n {
		dynamics.Series(vectors[at:]).Add(-1, e)
	}
	clear(e)
	out.Cause, out.State = a.cause, vectors[:n]

	a.sent = Message{Kind: KindBroadcast, Cause: a.cause, Seq: a.sent.Seq + 1, Stamp: a.now, State: a.sent.State}
	if a.cause == Heartbeat {
		a.sent.Kind = KindHeartbeat
	}
	copy(a.sent.State, out.State)
	if a.plant != nil {
		dynamics.Series(a.sent.State).Add(1, a.plant.Lie)
	}
	for j := range a.frame.links {
		if a.listens(j) {
			out.Sends = append(out.Sends, Send{j, a.sent})
		}
	}
	a.arm()
}

// listens says whether the last broadcast goes over link j. A leader uses
// nobody's state, but must learn of a restart in order to reply.
func (a *Agent) listens(j int) bool {
	return a.Connected(j) && (!a.frame.links[j].ToLeader || a.sent.Cause == Restart)
}
