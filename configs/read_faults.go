package configs

import (
	"slices"
	"strings"

	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/configs/internal/tree"
)

// mentionsFit refuses lists in which `agents: all` would fill the memory.
func (r *reader) mentionsFit(lists ...*tree.Node) bool {
	mentions := 0
	for _, list := range lists {
		if list == nil || list.Len() > maxEntries {
			continue
		}
		for _, entry := range list.Items() {
			short := split(entry.Text, ":@")
			if meansAll(entry.Child("agents")) || len(short) > 1 && strings.EqualFold(short[1], "all") {
				mentions += r.roster.agents
			}
			if mentions > maxMentions {
				r.fail(entry, "with this entry, agents: all stands for more than the limit of %d agents in total; use fewer such entries", maxMentions)
				return false
			}
		}
	}
	return true
}

// kindOf reads the kind of a fault or disturbance, and excludes the keys that
// only other kinds take.
func kindOf[K ~string](s *section, kinds []K, taken map[K][]string) K {
	n := s.need("kind", "use "+series(texts(kinds), "or"))
	kind, ok := keyword(s.r, kinds)(n)
	if !ok {
		return ""
	}
	for _, other := range kinds {
		for _, key := range taken[other] {
			if s.get(key) != nil && !slices.Contains(taken[kind], key) {
				s.exclude(n, "with kind: "+string(kind), key)
			}
		}
	}
	return kind
}

const needAgents = "list the agents, as in agents: [2, 3], or write agents: all"

func (r *reader) readDisturbances(n *tree.Node) {
	for entry := range r.entries(n, "disturbance") {
		s := r.section(entry, "disturbance")
		d := Disturbance{Kind: kindOf(s, disturbanceKinds, disturbanceKeys)}
		d.Agents = r.agents(s.need("agents", needAgents))
		d.Amplitude = r.vector(s.need("amplitude", "give a number per state"), r.s.states())
		switch d.Kind {
		case Sine:
			set(&d.Omega, r.number, s.need("omega", "give the angular frequency in rad/s"))
			set(&d.Phase, r.number, s.get("phase"))
		case Noise:
			set(&d.Hold, r.time, s.need("hold", "say for how long each draw lasts, as in hold: 0.1"))
		case Constant:
		}
		r.s.Disturbances = append(r.s.Disturbances, d)
	}
}

func (r *reader) readFaults(n *tree.Node) {
	for entry := range r.entries(n, "fault") {
		r.s.Faults = append(r.s.Faults, r.fault(entry))
	}
}

func (r *reader) fault(n *tree.Node) Fault {
	if n.Kind == tree.Scalar && !n.Blank() {
		if n = r.spellOutFault(n); n == nil {
			return Fault{}
		}
	}
	s := r.section(n, "fault")
	f := Fault{Kind: kindOf(s, faultKinds, faultKeys), Until: clock.Never}
	set(&f.From, r.time, s.get("from"))
	set(&f.Until, r.end, s.get("until"))
	if slices.Contains(faultKeys[f.Kind], "agents") {
		f.Agents = r.agents(s.need("agents", needAgents))
	}
	switch f.Kind {
	case LinkDown:
		f.Edges = r.edges(s.need("edges", "list the links, as in edges: [[1, 2]]"))
	case Partition:
		f.Groups = r.groups(s.need("groups", "list the sides, as in groups: [[1, 2, 3], [4, 5, 6]]"))
	case Jam:
		set(&f.Period, r.time, s.need("period", "say how often the jamming repeats"))
		set(&f.Duty, r.number, s.need("duty", "give the jammed share of each period, from 0 to 1"))
	case Lie:
		f.Offset = r.vector(s.need("offset", "give what is added to each state in the packets"), r.s.states())
	case Actuator:
		set(&f.Effectiveness, r.number, s.need("effectiveness", "give the share of u that the plant gets, from 0 to 1"))
	case Sensor:
		f.Bias = r.vector(s.need("bias", "give what is added to each measurement"), r.s.measurements())
	case Degrade:
		r.readDegrade(s, &f)
	case Crash:
	}
	return f
}

func (r *reader) readDegrade(s *section, f *Fault) {
	if edges := s.get("edges"); edges != nil && !meansAll(edges) {
		if f.Edges = r.edges(edges); edges.Kind == tree.List && edges.Len() == 0 {
			r.fail(edges, "is empty; list some links, or leave the key out to change them all")
		}
	}
	f.Delay, f.Jitter = optional(r.time, s.get("delay")), optional(r.time, s.get("jitter"))
	f.Loss, f.Duplicate = optional(r.number, s.get("loss")), optional(r.number, s.get("duplicate"))
}

func (r *reader) groups(n *tree.Node) [][]int {
	if n == nil {
		return nil
	}
	var groups [][]int
	for _, group := range n.Items() {
		if n.Kind != tree.List || group.Kind != tree.List {
			groups = nil
			break
		}
		groups = append(groups, r.agents(group))
	}
	if groups == nil {
		r.fail(n, "is %s, but must be lists of agents in a list, as in [[1, 2, 3], [4, 5, 6]]", describe(n))
	}
	return groups
}

func (r *reader) readDefences(n *tree.Node) {
	s, d := r.section(n, "defences"), &r.s.Defences
	set(&d.Heartbeat, r.time, s.get("heartbeat"))
	set(&d.Timeout, r.time, s.get("timeout"))
	if retransmit := r.section(s.get("retransmit"), "retransmit"); retransmit.node != nil {
		d.Retransmit.Tries = defaultTries
		set(&d.Retransmit.After, r.time, retransmit.need("after", "say how long to wait for an acknowledgement"))
		set(&d.Retransmit.Tries, r.whole, retransmit.get("tries"))
	}
}
