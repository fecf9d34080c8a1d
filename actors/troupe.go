package actors

import (
	"log/slog"
	"strconv"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"

	"github.com/tacit-swarm/tacit/internal/station"
)

// The room in a mailbox's channel: an agent's, and that of an actor to which all
// the agents write.
const (
	agentRoom   = 2
	crowdedRoom = 64
)

// troupe is the actors of one run that live in this process.
type troupe struct {
	system *actor.ActorSystem
	props  *actor.Props
	next   member // the actor being spawned

	members []member
	running sync.WaitGroup
	failure chan error // holds the first
}

type member struct {
	actor   actor.Actor
	mailbox *mailbox
	pid     *actor.PID
}

// newTroupe returns an empty troupe. If wrap is not nil, it may put something
// in front of each actor's mailbox.
func newTroupe(system *actor.ActorSystem, wrap func(actor.Actor, actor.Mailbox) actor.Mailbox) *troupe {
	t := &troupe{system: system, failure: make(chan error, 1)}
	t.props = actor.PropsFromProducer(func() actor.Actor { return t.next.actor },
		actor.WithMailbox(func() actor.Mailbox {
			if wrap != nil {
				return wrap(t.next.actor, t.next.mailbox)
			}
			return t.next.mailbox
		}))
	return t
}

// spawn starts an actor under the name of pid, with its goroutine.
func (t *troupe) spawn(pid *actor.PID, a actor.Actor, box *mailbox) error {
	room := crowdedRoom
	if _, ok := a.(*agent); ok {
		room = agentRoom
	}
	box.troupe, box.slot = t, make(chan mail, room)
	t.next = member{a, box, pid}
	if _, err := t.system.Root.SpawnNamed(t.props, pid.GetId()); err != nil {
		return err
	}
	t.members = append(t.members, t.next)
	return nil
}

// spawnAgent starts one of the plan's agents. Of the directory, it gets only
// the addresses of its neighbours, the coordinator and the recorder.
func (t *troupe) spawnAgent(plan *station.Plan, index int, addresses *directory) error {
	a := &agent{coordinator: addresses.coordinator, recorder: addresses.recorder}
	if err := plan.Build(&a.station, index); err != nil {
		return err
	}
	a.peers = make([]route, len(a.station.Links()))
	for j, link := range a.station.Links() {
		a.peers[j].pid = addresses.agents[link.Peer]
	}
	return t.spawn(addresses.agents[index], a, &a.mailbox)
}

// fail ends the run with an error, unless another came first.
func (t *troupe) fail(err error) {
	select {
	case t.failure <- err:
	default:
	}
}

// dismiss stops every actor and waits for its goroutine. None is unregistered
// while another may still write to it, so nothing becomes a dead letter.
func (t *troupe) dismiss() {
	for _, m := range t.members {
		m.mailbox.close()
	}
	t.running.Wait()
	for _, m := range t.members {
		t.system.ProcessRegistry.Remove(m.pid)
	}
	t.members, t.next = nil, member{}
}

// route is an address, and the Proto.Actor process that it has been found to
// lead to. A PID remembers that too, but two pointers further off, and in a
// large swarm each is a wait for memory.
type route struct {
	pid     *actor.PID
	process actor.Process
}

func routes(pids []*actor.PID) []route {
	all := make([]route, len(pids))
	for i, pid := range pids {
		all[i].pid = pid
	}
	return all
}

func (r *route) send(ctx actor.Context, message mail) {
	if r.process == nil {
		process, found := ctx.ActorSystem().ProcessRegistry.Get(r.pid)
		if !found {
			ctx.Send(r.pid, message)
			return
		}
		r.process = process
	}
	r.process.SendUserMessage(r.pid, message)
}

// directory holds the address of every actor of a run.
type directory struct {
	coordinator, recorder *actor.PID
	agents                []*actor.PID
}

// newDirectory names the actors of a run, all in the given system.
func newDirectory(system *actor.ActorSystem, agents int) *directory {
	run := system.ProcessRegistry.NextId() + "/"
	d := &directory{system.NewLocalPID(run + "clock"), system.NewLocalPID(run + "recorder"), make([]*actor.PID, agents)}
	for i := range d.agents {
		d.agents[i] = system.NewLocalPID(run + strconv.Itoa(i))
	}
	return d
}

// stage is an actor system and the logger that it was made with.
type stage struct {
	system *actor.ActorSystem
	logger *zap.Logger
}

// stages saves a sweep from making an actor system per run, which takes longer
// than a small run does.
var stages = pool[stage]{}

func takeStage(logger *zap.Logger) *stage {
	s := stages.get()
	if s.system == nil || s.logger != logger {
		*s = stage{newSystem(logger), logger}
	}
	return s
}

// newSystem returns an actor system that logs through zap. Its routine notices
// show only at debug level.
func newSystem(logger *zap.Logger) *actor.ActorSystem {
	if !logger.Core().Enabled(zap.DebugLevel) && logger.Core().Enabled(zap.WarnLevel) {
		logger = logger.WithOptions(zap.IncreaseLevel(zap.WarnLevel))
	}
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(zapslog.NewHandler(logger.Core(), zapslog.WithName("protoactor")))
	}))
}
