package clock

// agenda is a priority queue of every agent by its next time. It is a 4-ary
// heap: half as deep as a binary one, with each family in one cache line.
type agenda struct {
	heap  []appointment
	place []int32 // of each agent in the heap
}

type appointment struct {
	at    Time
	agent int32
}

const arity = 4

// newAgenda returns the agenda in which every agent acts at time 0.
func newAgenda(agents int) agenda {
	a := agenda{make([]appointment, agents), make([]int32, agents)}
	for i := range int32(agents) {
		a.put(int(i), appointment{0, i})
	}
	return a
}

func (a *agenda) first() Time { return a.heap[0].at }

func (a *agenda) time(agent int32) Time { return a.heap[a.place[agent]].at }

func (a *agenda) put(i int, entry appointment) {
	a.heap[i], a.place[entry.agent] = entry, int32(i)
}

func (a *agenda) set(agent int32, at Time) {
	i := int(a.place[agent])
	if at < a.heap[i].at {
		for parent := (i - 1) / arity; i > 0 && a.heap[parent].at > at; i, parent = parent, (parent-1)/arity {
			a.put(i, a.heap[parent])
		}
	} else {
		for child := a.earliestChild(i); child > 0 && a.heap[child].at < at; i, child = child, a.earliestChild(child) {
			a.put(i, a.heap[child])
		}
	}
	a.put(i, appointment{at, agent})
}

// earliestChild returns its place, or 0 for a leaf.
func (a *agenda) earliestChild(i int) int {
	first := arity*i + 1
	if first >= len(a.heap) {
		return 0
	}
	best := first
	for child := first + 1; child < min(first+arity, len(a.heap)); child++ {
		if a.heap[child].at < a.heap[best].at {
			best = child
		}
	}
	return best
}

// before appends the agents at and below place i whose time is before limit.
func (a *agenda) before(limit Time, i int, agents []int32) []int32 {
	if a.heap[i].at >= limit {
		return agents
	}
	agents = append(agents, a.heap[i].agent)
	for child := arity*i + 1; child < min(arity*i+1+arity, len(a.heap)); child++ {
		if a.heap[child].at < limit {
			agents = a.before(limit, child, agents)
		}
	}
	return agents
}
