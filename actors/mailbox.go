package actors

import (
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
)

// mail is any message. Proto.Actor's interfaces leave its type open.
type mail = any

// mailbox is a Proto.Actor mailbox that is served by one goroutine for the
// actor's whole life, where the default starts a goroutine per burst of mail.
//
// It keeps a panic from Proto.Actor's supervision, which would restart the actor
// with a blank state and leave the clock waiting for ever.
type mailbox struct {
	mu     sync.Mutex
	posted sync.Cond
	queue  []mail
	closed bool

	invoker actor.MessageInvoker
	troupe  *troupe
	inline  [2][2]mail // where the queue lives while it is short
}

var _ actor.Mailbox = (*mailbox)(nil)

func (m *mailbox) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	m.invoker, m.posted.L, m.queue = invoker, &m.mu, m.inline[0][:0]
}

func (m *mailbox) PostUserMessage(message mail) {
	m.mu.Lock()
	if !m.closed {
		m.queue = append(m.queue, message)
	}
	m.mu.Unlock()
	m.posted.Signal()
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
	return len(m.queue)
}

func (m *mailbox) Start() {
	m.troupe.running.Add(1)
	go m.serve()
}

func (m *mailbox) serve() {
	defer m.leave()
	batch := m.inline[1][:0]
	for {
		m.mu.Lock()
		for len(m.queue) == 0 && !m.closed {
			m.posted.Wait()
		}
		batch, m.queue = m.queue, batch[:0]
		closed := m.closed
		m.mu.Unlock()
		if closed {
			return
		}
		for _, message := range batch {
			m.invoker.InvokeUserMessage(message)
		}
	}
}

func (m *mailbox) leave() {
	if reason := recover(); reason != nil {
		m.troupe.fail(&panicError{fmt.Sprint(reason), debug.Stack()})
	}
	m.troupe.running.Done()
}

// close drops all mail from now on, and ends the goroutine.
func (m *mailbox) close() {
	m.mu.Lock()
	m.closed = true
	m.mu.Unlock()
	m.posted.Signal()
}

// panicError is a panic in an actor.
type panicError struct {
	reason string
	stack  []byte
}

func (e *panicError) Error() string {
	return "an actor failed, which is a bug in Tacit (logs at debug level show where): " + e.reason
}
