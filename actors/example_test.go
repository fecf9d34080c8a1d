package actors_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tacit-swarm/tacit/actors"
	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/configs"
)

// Two integrators, 2 apart, with a fixed gain of 1. Each error grows as 2t, so
// f = 2(2t)² − 1 − 1 reaches zero at half a second.
const pair = `
duration: 0.75
model: {preset: single-integrator}
graph: {agents: 2, edges: [[1, 2]]}
initial: {states: [[1], [-1]]}
protocol: {kappa: 0, c0: 1, mu: 1, nu: 0}
`

func ExampleRun() {
	scenario, err := configs.Load("paper", "seed=7")
	if err != nil {
		log.Fatal(err)
	}
	result, err := actors.Run(context.Background(), scenario, actors.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "at", result.Time, "s")
	fmt.Println("agreed:", result.ConsensusError < 0.01*result.InitialError)
	// Output:
	// finished at 20 s
	// agreed: true
}

func ExampleRun_records() {
	scenario, err := configs.Parse([]byte(pair))
	if err != nil {
		log.Fatal(err)
	}
	_, err = actors.Run(context.Background(), scenario, actors.Options{
		Detail: actors.Detail{Events: true},
		Receive: func(records *actors.Records) error {
			for _, event := range records.Events {
				fmt.Printf("%s s: agent %s, %s, x = %.1f\n", event.Time, scenario.Label(event.Agent), event.Cause, event.State)
			}
			return nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 s: agent 1, start, x = [1.0]
	// 0 s: agent 2, start, x = [-1.0]
	// 0.5 s: agent 1, trigger, x = [0.0]
	// 0.5 s: agent 2, trigger, x = [0.0]
}

func ExampleSwarm_Amend() {
	scenario, err := configs.Parse([]byte(pair))
	if err != nil {
		log.Fatal(err)
	}
	swarm, err := actors.Start(scenario, actors.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	if err := swarm.Advance(ctx, 250*clock.Millisecond); err != nil {
		log.Fatal(err)
	}
	crash := configs.Fault{Kind: configs.Crash, Agents: []int{1}, From: swarm.Now(), Until: clock.Never}
	if err := swarm.Amend([]configs.Fault{crash}); err != nil {
		log.Fatal(err)
	}
	if err := swarm.Advance(ctx, scenario.Duration); err != nil {
		log.Fatal(err)
	}
	result, err := swarm.Finish()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("final states: %.2f\n", result.Final.States)
	// Output:
	// final states: [-0.25 -0.50]
}
