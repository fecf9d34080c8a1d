package actors

import (
	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/internal/station"
)

// postQuietly takes the mail that is not worth waking a goroutine for, and says
// whether it did. Waking one takes a lock that all cores share.
//
// A delayed packet cannot matter before its receiver's next wake, so it is held
// until the agent is short of mail. A deputy can do nothing with a report before
// it has the rest of the set.
func (m *mailbox) postQuietly(message mail) bool {
	switch typed := message.(type) {
	case *station.Packet:
		return typed.Arrives > typed.Sent && m.hold(typed)
	case *clock.Report:
		if m.gathers {
			m.gather(typed)
		}
		return m.gathers
	default:
		return false
	}
}

// await tells a mailbox that gathers how many reports make up the next set.
func (m *mailbox) await(reports int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.awaited = reports
}

func (m *mailbox) gather(report *clock.Report) {
	m.mu.Lock()
	m.list = append(m.list, report)
	m.awaited--
	first := m.awaited == 0 && !m.spilt.Swap(true)
	m.mu.Unlock()
	if first {
		m.offer(nil)
	}
}

func (m *mailbox) hold(packet *station.Packet) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.eager {
		m.held = append(m.held, packet)
	}
	return !m.eager
}

// release hands the actor the held packets. If it is still short, the rest are
// on their way, and must wake it when they come.
func (m *mailbox) release() {
	for {
		var packet *station.Packet
		m.mu.Lock()
		if last := len(m.held) - 1; last >= 0 && m.short {
			packet, m.held = m.held[last], m.held[:last]
		} else {
			m.eager = m.short
		}
		m.mu.Unlock()
		if packet == nil {
			return
		}
		if m.invoker.InvokeUserMessage(packet); !m.short && !m.eager {
			return
		}
	}
}
