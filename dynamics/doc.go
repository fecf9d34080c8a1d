// Package dynamics holds the mathematics of one linear agent,
//
//	dx/dt = Ax + Bu,  y = Cx,
//
// and knows nothing of graphs, packets or clocks.
//
// A [Model] comes from matrices or from [Preset]. [Design] turns it into the
// [Gains] of Cheng and Li's protocols by solving a Riccati equation. The design
// needs the model alone, which is what makes the protocols fully distributed.
//
// The rest of the package carries states forward in time and finds the first
// root of a power series, from which an agent gets its next event.
package dynamics
