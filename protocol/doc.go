// Package protocol is one agent of Cheng and Li's event-triggered adaptive
// consensus protocols, as a pure state machine. It has no goroutine, no clock
// and no transport: time and packets go in, packets and the time of the next
// event come out.
//
// An [Agent] is built from a [Law], which holds the model and the gains, and
// from a [Config], which holds its own state and one entry per link. It knows a
// neighbour only as the index of a link, and nothing of the rest of the swarm.
//
// Whoever hosts an agent runs it in rounds:
//
//	agent.Begin(now, workspace)
//	agent.Receive(link, &message) // and Connect, Crash, Impair: whatever is due
//	for _, send := range agent.End().Sends {
//		// carry send.Message over send.Link
//	}
//	wakeAt := agent.Next()
//
// The next round is at wakeAt, or sooner if something reaches the agent. A round
// in which nothing is due changes nothing, not even a rounding error, and
// neither does looking at the agent between rounds.
//
// Between rounds all that the agent holds is analytic in time. It expands its
// gaps, weights, input, error and triggering function f in Taylor series, and
// takes the first root of f as its next broadcast.
package protocol
