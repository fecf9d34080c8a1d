package configs

import (
	"slices"

	"github.com/tacit-swarm/tacit/configs/internal/tree"
)

func (r *reader) readProtocol(n *tree.Node) {
	s, p := r.section(n, "protocol"), &r.s.Protocol
	feedback, _ := keyword(r, feedbacks)(s.get("feedback"))
	p.Observer = feedback == "observer"
	set(&p.Trigger, keyword(r, triggers), s.get("trigger"))
	if p.Trigger == Periodic {
		s.need("period", "the periodic trigger needs one, as in period: 0.1")
	}
	set(&p.Period, r.time, s.get("period"))
	set(&p.Delta, r.number, s.get("delta"))
	set(&p.Mu, r.number, s.get("mu"))
	set(&p.Nu, r.number, s.get("nu"))
	p.Coupling, _ = r.coupling(s, p.Coupling)
	p.Edges, r.s.origin.couplings = perEdge(r, s.get("edges"), "coupling", "protocol.edges",
		func(entry *section) (Coupling, []string) { return r.coupling(entry, p.Coupling) })
}

// coupling returns base with the changes that a section makes, and their keys.
func (r *reader) coupling(s *section, base Coupling) (Coupling, []string) {
	set(&base.Kappa, r.number, s.get("kappa"))
	set(&base.Rho, r.number, s.get("rho"))
	set(&base.C0, r.number, s.get("c0"))
	return base, s.given(couplingKeys)
}

// given returns those of the keys that have a value.
func (s *section) given(keys []string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return s.get(key) == nil })
}

func (r *reader) readNetwork(n *tree.Node) {
	s, network := r.section(n, "network"), &r.s.Network
	network.Channel, _ = r.channel(s, Channel{})
	network.Links, r.s.origin.links = perEdge(r, s.get("links"), "link", "network.links",
		func(entry *section) (Channel, []string) { return r.channel(entry, network.Channel) })
}

// channel returns base with the changes that a section makes, and their keys.
func (r *reader) channel(s *section, base Channel) (Channel, []string) {
	set(&base.Delay, r.time, s.get("delay"))
	set(&base.Jitter, r.time, s.get("jitter"))
	set(&base.Loss, r.number, s.get("loss"))
	set(&base.Duplicate, r.number, s.get("duplicate"))
	burst, inherited := r.section(s.get("burst"), "burst"), base.Burst != Burst{}
	set(&base.Burst.Enter, r.number, burst.get("enter"))
	set(&base.Burst.Exit, r.number, burst.get("exit"))
	if base.Burst.Enter > 0 && !inherited {
		burst.need("exit", "give the chance per packet that a burst ends, which is 1 over its mean length")
	}
	return base, append(s.given([]string{"delay", "jitter", "loss", "duplicate"}), burst.given(keys["burst"])...)
}

// perEdge reads a list of settings for single edges. It returns each edge's
// settings, and the keys that were given for it.
func perEdge[T any](r *reader, n *tree.Node, kind, path string, read func(*section) (T, []string)) (map[Edge]T, map[Edge][]string) {
	values, given := map[Edge]T{}, map[Edge][]string{}
	for entry := range r.entries(n, kind) {
		s := r.section(entry, kind)
		value, changed := read(s)
		if len(changed) == 0 && s.node != nil && len(s.values) == s.node.Len() {
			r.fail(s.node, "changes nothing; give it %s", series(keys[kind][2:], "or"))
		}
		var edges []Edge
		switch s.choose("edge", "edges") {
		case "edge":
			edges = []Edge{r.edge(s.get("edge"))}
		case "edges":
			edges = r.edges(s.get("edges"))
		default:
			s.missing("edge", "name the pair of agents, as in edge: [1, 2]")
		}
		for _, edge := range edges {
			if edge[0] == unknownAgent {
				continue
			}
			if _, repeated := values[edge]; repeated {
				r.fail(s.node, "sets the edge %s a second time; put all its settings in one entry", r.s.edgeName(edge))
				break
			}
			values[edge], given[edge], r.places[edgeItem(path, edge)] = value, changed, s.node
		}
	}
	if len(values) == 0 {
		return nil, nil
	}
	return values, given
}
