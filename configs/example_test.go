package configs_test

import (
	"fmt"
	"log"

	"github.com/tacit-swarm/tacit/configs"
)

func ExampleLoad() {
	s, err := configs.Load("paper", "graph.kind=ring", "graph.agents=10", "network.delay=20ms")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Graph.Agents, "agents,", len(s.Graph.Edges), "edges, delay", s.Network.Channel.Delay)
	fmt.Printf("K = %.4f\n", s.Gains.K.RawRowView(0))
	// Output:
	// 10 agents, 10 edges, delay 0.02
	// K = [-1.0000 -2.4142 -2.4142]
}

func ExampleError() {
	_, err := configs.Parse([]byte(`duration: 20
model: {preset: oscillator}
graph: {agents: 3, edges: [[1, 2], [2, 4]]}
protocol: {kapa: 1}
`))
	fmt.Println(err)
	// Output:
	// the scenario has 2 mistakes:
	//   scenario:3: graph.edges.1.1: there is no agent "4"; the agents are numbered from 1 to 3
	//   scenario:4: protocol.kapa: unknown key; did you mean kappa?
}

func ExampleScenario_ParseFault() {
	s, err := configs.Load("spacecraft")
	if err != nil {
		log.Fatal(err)
	}
	fault, err := s.ParseFault("crash:fore-1@5..8")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fault.Kind, s.Label(fault.Agents[0]), fault.From, fault.Until)
	// Output: crash fore-1 5 8
}
