package configs

import (
	"fmt"
	"slices"

	"github.com/tacit-swarm/tacit/clock"
)

// field is a setting with its value as it is written.
type field struct{ key, value string }

func numberField(key string, value float64) field {
	return field{key, string(appendNumber(nil, value))}
}

func couplingFields(c Coupling) []field {
	return []field{numberField("kappa", c.Kappa), numberField("rho", c.Rho), numberField("c0", c.C0)}
}

func channelFields(c Channel) []field {
	return []field{
		{"delay", c.Delay.String()}, {"jitter", c.Jitter.String()},
		numberField("loss", c.Loss), numberField("duplicate", c.Duplicate),
		numberField("enter", c.Burst.Enter), numberField("exit", c.Burst.Exit),
	}
}

// fields writes settings, of which those of a burst come last.
func (w *writer) fields(fields []field) {
	for i, f := range fields {
		if slices.Contains(keys["burst"], f.key) {
			w.section("burst", func() {
				for _, f := range fields[i:] {
					w.word(f.key, f.value)
				}
			})
			return
		}
		w.word(f.key, f.value)
	}
}

// writePerEdge writes the settings of single edges, in one entry for all that
// are alike. An entry holds what differs from base, and what the file pinned.
func writePerEdge[T any](w *writer, section, key string, settings map[Edge]T, base T, pinned map[Edge][]string, fieldsOf func(T) []field) {
	type entry struct {
		edges  []Edge
		fields []field
	}
	var entries []entry
	index, inherited := map[string]int{}, fieldsOf(base)
	for _, edge := range sortedEdges(settings) {
		fields := ownFields(fieldsOf(settings[edge]), inherited, pinned[edge])
		signature := fmt.Sprint(fields)
		if _, ok := index[signature]; !ok {
			index[signature] = len(entries)
			entries = append(entries, entry{fields: fields})
		}
		e := &entries[index[signature]]
		e.edges = append(e.edges, edge)
	}
	if len(entries) > maxEntries {
		w.refused.add(Mistake{Key: section + "." + key, Message: tooManyEntries(len(entries))})
		return
	}
	w.entries(key, len(entries), func(i int) {
		if edges := entries[i].edges; len(edges) == 1 {
			w.word("edge", "")
			w.edge(edges[0])
		} else {
			w.edges(edges)
		}
		w.fields(entries[i].fields)
	})
}

// ownFields returns the fields that are pinned or not inherited, and at least one.
func ownFields(fields, inherited []field, pinned []string) []field {
	var own []field
	for i, f := range fields {
		// Bursts that start on this link need an exit of their own.
		needed := f.key == "exit" && fields[i-1].value != "0" && inherited[i-1].value == "0" && inherited[i].value == "0"
		if needed || f != inherited[i] || slices.Contains(pinned, f.key) {
			own = append(own, f)
		}
	}
	if own == nil {
		return fields[:1]
	}
	return own
}

func (w *writer) network() {
	n := &w.s.Network
	w.fields(ownFields(channelFields(n.Channel), channelFields(Channel{}), channelKeys))
	writePerEdge(w, "network", "links", n.Links, n.Channel, w.s.origin.links, channelFields)
}

// agents writes the agents of the fault or disturbance at a path.
func (w *writer) agents(path string, agents []int) {
	if len(agents) == w.s.Graph.Agents && slices.IsSorted(agents) && !w.s.origin.listed[path+".agents"] {
		w.word("agents", "all")
		return
	}
	w.listOf("agents", len(agents), func(i int) { w.agent(agents[i]) })
}

func (w *writer) disturbance(i int) {
	d := &w.s.Disturbances[i]
	w.word("kind", string(d.Kind))
	w.agents(item("disturbances", i), d.Agents)
	w.vector("amplitude", d.Amplitude)
	switch d.Kind {
	case Sine:
		w.number("omega", d.Omega)
		w.number("phase", d.Phase)
	case Noise:
		w.time("hold", d.Hold)
	case Constant:
	}
}

func (w *writer) fault(i int) {
	f := &w.s.Faults[i]
	w.word("kind", string(f.Kind))
	if faultKeys[f.Kind][0] == "agents" {
		w.agents(item("faults", i), f.Agents)
	}
	switch f.Kind {
	case LinkDown:
		w.edges(f.Edges)
	case Partition:
		w.listOf("groups", len(f.Groups), func(g int) {
			w.list(len(f.Groups[g]), func(k int) { w.agent(f.Groups[g][k]) })
		})
	case Jam:
		w.time("period", f.Period)
		w.number("duty", f.Duty)
	case Lie:
		w.vector("offset", f.Offset)
	case Actuator:
		w.number("effectiveness", f.Effectiveness)
	case Sensor:
		w.vector("bias", f.Bias)
	case Degrade:
		w.degrade(f)
	case Crash:
	}
	w.time("from", f.From)
	if f.Until != clock.Never {
		w.time("until", f.Until)
	}
}

func (w *writer) degrade(f *Fault) {
	if len(f.Edges) > 0 {
		w.edges(f.Edges)
	}
	if f.Delay != nil {
		w.time("delay", *f.Delay)
	}
	if f.Jitter != nil {
		w.time("jitter", *f.Jitter)
	}
	if f.Loss != nil {
		w.number("loss", *f.Loss)
	}
	if f.Duplicate != nil {
		w.number("duplicate", *f.Duplicate)
	}
}
