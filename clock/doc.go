// Package clock holds virtual time and decides who may act next.
//
// Each agent says when it would next act if nothing reached it. The
// [Coordinator] lets the earliest act. Packets go straight from agent to agent;
// the coordinator learns only to whom each went and when it arrives, so that
// it can tell the receiver how many to wait for. It never sees a state.
//
// The Coordinator is plain logic, without goroutines or messages:
//
//	for c.Begin(until) {
//		for _, agent := range c.Due() {
//			send(agent, c.Wake(agent))
//		}
//		for !c.Record(receive()) {
//		}
//	}
package clock
