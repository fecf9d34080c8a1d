package actors

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/tacit-swarm/tacit/internal/station"
)

// mail is any message. Proto.Actor's interfaces leave its type open.
type mail = any

// mailbox is an unbounded Proto.Actor mailbox that is served by one goroutine
// for the actor's whole life, where the default starts a goroutine per burst of
// mail. Mail goes through a short channel, which hands it straight to a waiting
// goroutine, and spills into a list only when that is full.
//
// It keeps a panic from Proto.Actor's supervision, which would restart the actor
// with a blank state and leave the clock waiting for ever.
type mailbox struct {
	slot    chan mail // nil in it is a knock: look at the flags
	invoker actor.MessageInvoker
	spilt   atomic.Bool // newer mail is in the list
	closed  atomic.Bool

	// short is set by the actor, on its own goroutine, while it waits for packets.
	short bool
	// gathers is set for good if the actor takes reports only in full sets.
	gathers bool

	mu      sync.Mutex
	eager   bool // delayed packets are not held
	awaited int  // reports that the set lacks
	held    []*station.Packet
	list    []mail
	troupe  *troupe
}

var _ actor.Mailbox = (*mailbox)(nil)

func (m *mailbox) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	m.invoker = invoker
}

func (m *mailbox) PostUserMessage(message mail) {
	if m.postQuietly(message) || !m.spilt.Load() && m.offer(message) || m.closed.Load() {
		return
	}
	m.mu.Lock()
	m.list = append(m.list, message)
	first := !m.spilt.Swap(true)
	m.mu.Unlock()
	if first {
		m.offer(nil) // if the channel is still full, the goroutine is awake anyway
	}
}

func (m *mailbox) offer(message mail) bool {
	select {
	case m.slot <- message:
		return true
	default:
		return false
	}
}

// PostSystemMessage handles the message at once. These actors have no parent,
// child or watcher, so the only one is Started, which comes before Start.
func (m *mailbox) PostSystemMessage(message mail) {
	if _, ok := message.(*actor.Started); ok {
		m.invoker.InvokeSystemMessage(message)
	}
}

func (m *mailbox) UserMessageCount() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.slot) + len(m.list) + len(m.held)
}

func (m *mailbox) Start() {
	m.troupe.running.Add(1)
	go m.serve()
}

func (m *mailbox) serve() {
	defer m.leave()
	var batch []mail
	for !m.closed.Load() {
		if message := <-m.slot; message != nil {
			m.invoker.InvokeUserMessage(message)
		}
		for m.spilt.Load() && m.takeList(&batch) {
			for _, message := range batch {
				m.invoker.InvokeUserMessage(message)
			}
		}
		if m.short || m.eager { // only this goroutine writes either
			m.release()
		}
	}
}

// takeList swaps the list with batch, unless the channel still holds older mail.
func (m *mailbox) takeList(batch *[]mail) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.slot) > 0 || m.closed.Load() {
		return false
	}
	*batch, m.list = m.list, (*batch)[:0]
	m.spilt.Store(len(*batch) > 0) // later mail queues behind this batch
	return true
}

func (m *mailbox) leave() {
	if reason := recover(); reason != nil {
		m.troupe.fail(&panicError{fmt.Sprint(reason), debug.Stack()})
	}
	m.troupe.running.Done()
}

// close drops all mail from now on, and ends the goroutine.
func (m *mailbox) close() {
	m.closed.Store(true)
	m.offer(nil)
}

// panicError is a panic in an actor.
type panicError struct {
	reason string
	stack  []byte
}

func (e *panicError) Error() string {
	return "an actor failed, which is a bug in Tacit (logs at debug level show where): " + e.reason
}
