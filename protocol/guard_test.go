package protocol

import (
	"fmt"
	"slices"
	"testing"

	"github.com/tacit-swarm/tacit/clock"
)

// calm returns an agent with two neighbours that never triggers.
func calm(t *testing.T, params Params) *bench {
	t.Helper()
	params.Delta, params.Mu = 1, 1e30
	return newBench(t, integrator, params, Config{State: []float64{1}, Links: []Link{{Kappa: 1}, {Kappa: 1}}}, []float64{0}, []float64{0})
}

// sends lists what the agent sends before a limit.
func (b *bench) sends(limit clock.Time) []string {
	var lines []string
	for at, out := b.untilSend(limit); out != nil; at, out = b.untilSend(limit) {
		for _, send := range out.Sends {
			lines = append(lines, fmt.Sprintf("%s: %s %d of %s on %d", at, send.Message.Kind, send.Message.Seq, send.Message.Stamp, send.Link))
		}
	}
	return lines
}

func TestResendsStopAtAnAckTheLastTryOrANewerBroadcast(t *testing.T) {
	b := calm(t, Params{ResendAfter: clock.Second, Resends: 2, Heartbeat: 5 * clock.Second})
	b.hear(0, 0, Message{Kind: KindAck, Seq: 1})
	got := b.sends(5*clock.Second + 1)
	b.hear(5*clock.Second+1, 0, Message{Kind: KindAck, Seq: 1}) // for the older broadcast
	b.hear(5*clock.Second+1, 1, Message{Kind: KindAck, Seq: 2})
	got = append(got, b.sends(7*clock.Second)...)
	if want := []string{
		"1: resend 1 of 0 on 1", "2: resend 1 of 0 on 1",
		"5: heartbeat 2 of 5 on 0", "5: heartbeat 2 of 5 on 1", "6: resend 2 of 5 on 0",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	out := b.hear(7*clock.Second, 1, Message{Seq: 1, State: []float64{0}})
	if ack := out.Sends[0]; ack.Link != 1 || ack.Message.Kind != KindAck || ack.Message.Seq != 1 {
		t.Errorf("a repeated packet is answered with %+v", ack)
	}
}

func TestASilentNeighbourTimesOutUntilHeardAgain(t *testing.T) {
	b := calm(t, Params{Timeout: 2 * clock.Second})
	b.sends(clock.Second)
	b.hear(clock.Second, 1, Message{Seq: 2, State: []float64{0}})
	b.sends(4 * clock.Second)
	for j, want := range []float64{2, 3} { // dc/dt = 1 while the link is active
		if c, state := b.Link(4*clock.Second, j); state != LinkSilent || c < want-1e-12 || c > want+1e-12 {
			t.Errorf("link %d: state %d and c = %v, want silence and %v", j, state, c, want)
		}
	}
	b.hear(4*clock.Second, 0, Message{Kind: KindResend, Seq: 1, State: []float64{0}})
	if _, state := b.Link(4*clock.Second, 0); state != LinkActive {
		t.Error("a neighbour that is heard again stays inactive")
	}
}
