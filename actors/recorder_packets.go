package actors

import (
	"cmp"
	"slices"

	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/internal/station"
	"github.com/tacit-swarm/tacit/protocol"
)

// packetQueue puts packets in the order of sending. A fate is known only on
// arrival, so it holds back every packet sent since the oldest still in flight.
type packetQueue struct {
	width   int // of a state
	entries []station.PacketEntry
	states  []float64
	order   []packetKey
	oldest  clock.Time

	released []Packet
	// The memory into which the packets held back will move.
	spareEntries []station.PacketEntry
	spareStates  []float64
}

type packetKey struct {
	sent  clock.Time
	entry int
}

// expect forgets the packets that were released.
func (q *packetQueue) expect() {
	entries, states := q.spareEntries[:0], q.spareStates[:0]
	for _, key := range q.order[len(q.released):] {
		entries, states = append(entries, q.entries[key.entry]), append(states, q.state(key.entry)...)
	}
	q.entries, q.states, q.spareEntries, q.spareStates = entries, states, q.entries, q.states
	q.order, q.released, q.oldest = q.order[:0], q.released[:0], clock.Never
}

func (q *packetQueue) state(entry int) []float64 { return q.states[entry*q.width:][:q.width:q.width] }

func (q *packetQueue) add(journal *station.Journal) {
	q.entries, q.states = append(q.entries, journal.Packets...), append(q.states, journal.PacketStates...)
	q.oldest = min(q.oldest, journal.Oldest)
}

func (q *packetQueue) release() []Packet {
	for i := range q.entries {
		q.order = append(q.order, packetKey{q.entries[i].Sent, i})
	}
	slices.SortFunc(q.order, q.compare)
	for _, key := range q.order {
		if key.sent >= q.oldest {
			break
		}
		e := &q.entries[key.entry]
		packet := Packet{
			Sent: e.Sent, Round: int(e.Round), Arrived: clock.Never, From: int(e.From), To: int(e.To),
			Seq: e.Seq, Kind: e.Kind, Duplicate: e.Duplicate, Fate: e.Fate, Stamp: e.Stamp, Cause: e.Cause,
		}
		if e.Fate == Delivered {
			packet.Arrived = e.Arrives
		}
		if e.Kind != protocol.KindAck {
			packet.State = q.state(key.entry)
		}
		q.released = append(q.released, packet)
	}
	return q.released
}

func (q *packetQueue) compare(a, b packetKey) int {
	if a.sent != b.sent {
		return cmp.Compare(a.sent, b.sent)
	}
	p, r := &q.entries[a.entry], &q.entries[b.entry]
	return cmp.Or(int(p.Round-r.Round), int(p.From-r.From), int(p.To-r.To), cmp.Compare(p.Serial, r.Serial))
}
