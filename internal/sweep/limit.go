package sweep

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"
)

// A search first tries scanParts+1 evenly spaced values, which is how it can
// notice more than one change, and then halves the first part that holds one.
const (
	scanParts = 8
	maxSteps  = 1e9
)

// Limit asks for the value of Key between Low and High at which the swarm stops,
// or starts, converging. The values tried are High and Low plus whole Steps.
type Limit struct {
	Key  string  `json:"key"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	Step float64 `json:"step"`
	// Share is the share of the seeds that must converge for a value to pass.
	Share float64 `json:"share"`

	stepChosen bool // by ParseLimit, not by the user
}

// Finding names what a search found.
type Finding string

// The findings. They speak only of the values that were tried.
const (
	Stops       Finding = "stops"        // low values pass and high ones fail
	Starts      Finding = "starts"       // low values fail and high ones pass
	Always      Finding = "always"       // every value passes
	Never       Finding = "never"        // every value fails
	NotMonotone Finding = "not-monotone" // the behaviour changes more than once
)

// Search is the answer to a [Limit] in one cell of the axes.
type Search struct {
	Values  []string `json:"values"` // one per axis
	Finding Finding  `json:"finding"`
	// Brackets holds every change, in order. Only the first is narrowed to one step.
	Brackets []Bracket `json:"brackets"`
	// Probes are the values tried, in increasing order.
	Probes []Probe `json:"probes"`
	// Criterion and Verdict are the question and the answer as sentences.
	Criterion string `json:"criterion"`
	Verdict   string `json:"verdict"`
}

// Bracket is two neighbouring probes of which one passes and the other fails.
type Bracket struct {
	Passes float64 `json:"passes"`
	Fails  float64 `json:"fails"`
}

// Probe is one value that a search tried.
type Probe struct {
	Value  float64 `json:"value"`
	Passes bool    `json:"passes"`
	Cell   int     `json:"cell"` // from 1: its statistics are Result.Cells[Cell-1]

	step int
}

// ParseLimit reads "key=low..high" or "key=low..high:step". Without a step it
// takes the power of ten that cuts the range into 100 to 999 parts.
func ParseLimit(text string, share float64) (*Limit, error) {
	key, rest, err := cutKey(text)
	if err != nil {
		return nil, refuse("--limit %q: %w, as in network.delay=0..2", text, err)
	}
	ends, stepText, stepped := strings.Cut(rest, ":")
	low, high, err := parseEnds(ends)
	if err != nil {
		return nil, refuse("--limit %q: %w", text, err)
	}
	limit := &Limit{Key: key, Low: toFloat(low), High: toFloat(high), Share: share}
	if stepped {
		step, err := parseQuantity(stepText)
		if err != nil {
			return nil, refuse("--limit %q: %w", text, err)
		}
		limit.Step = toFloat(step)
	} else {
		width := toFloat(high.Sub(high, low))
		limit.Step = math.Pow10(int(math.Floor(math.Log10(width)+1e-9)) - 2)
		limit.stepChosen = true
	}
	return limit, limit.check()
}

func (l *Limit) check() error {
	switch {
	case !(l.Share > 0 && l.Share <= 1):
		return refuse("--share must be above 0 and at most 1, not %v", l.Share)
	case !(l.Low < l.High):
		return refuse("--limit: the range must go from low to high")
	case !(l.Step > 0):
		return refuse("--limit: the step must be above 0")
	case (l.High-l.Low)/l.Step > maxSteps || l.Step < 1e-14*max(-l.Low, l.High):
		return refuse("--limit: a step of %v is too fine for that range: take a larger one", l.Step)
	}
	return nil
}

func ceiling(value *big.Rat) int {
	whole := int(new(big.Int).Quo(value.Num(), value.Denom()).Int64())
	if value.IsInt() {
		return whole
	}
	return whole + 1
}

// steps returns the number of steps from Low to High; the last may be short.
func (l *Limit) steps() int {
	width := new(big.Rat).Sub(exact(l.High), exact(l.Low))
	return ceiling(width.Quo(width, exact(l.Step)))
}

// at returns the value a number of steps above Low.
func (l *Limit) at(step int) float64 {
	value := big.NewRat(int64(step), 1)
	return min(l.High, toFloat(value.Add(value.Mul(value, exact(l.Step)), exact(l.Low))))
}

// scan returns the steps that a search tries first.
func (l *Limit) scan() []int {
	steps := make([]int, scanParts+1)
	for i := range steps {
		steps[i] = int(int64(i) * int64(l.steps()) / scanParts)
	}
	return slices.Compact(steps)
}

func (l *Limit) mostProbes() int {
	widest := (l.steps() + scanParts - 1) / scanParts
	return len(l.scan()) + bits.Len(uint(widest-1))
}

// needed returns how many of the seeds must converge for a value to pass.
func (l *Limit) needed(seeds int) int {
	share := exact(l.Share)
	return ceiling(share.Mul(share, big.NewRat(int64(seeds), 1)))
}

// next returns the steps to try after some probes, or none at the end.
func (l *Limit) next(probes []Probe) []int {
	if len(probes) == 0 {
		return l.scan()
	}
	for i, above := range probes[1:] {
		if below := probes[i]; below.Passes != above.Passes {
			if above.step-below.step == 1 {
				return nil
			}
			return []int{(below.step + above.step) / 2}
		}
	}
	return nil
}

// search finds the limit in every cell of the axes. The searches advance
// together, so that each round has as many runs as possible to share out.
func (p *Plan) search(measure measurer) ([]Search, error) {
	var searches []Search
	for _, values := range p.grid() {
		searches = append(searches, Search{Values: values, Brackets: []Bracket{}})
	}
	for measured := 0; ; {
		var round [][]string
		var probes []Probe
		var askers []*Search
		for i := range searches {
			for _, step := range p.Limit.next(searches[i].Probes) {
				measured++
				probe := Probe{Value: p.Limit.at(step), Cell: measured, step: step}
				round = append(round, extend(searches[i].Values, plain(probe.Value)))
				probes, askers = append(probes, probe), append(askers, &searches[i])
			}
		}
		if len(round) == 0 {
			break
		}
		cells, err := measure(round)
		if err != nil {
			return nil, err
		}
		for i, asker := range askers {
			probes[i].Passes = cells[i].Converged >= p.Limit.needed(p.Seeds)
			asker.Probes = append(asker.Probes, probes[i])
			slices.SortFunc(asker.Probes, func(a, b Probe) int { return a.step - b.step })
		}
	}
	for i := range searches {
		searches[i].conclude(p)
	}
	return searches, nil
}

// conclude fills in what the probes show.
func (s *Search) conclude(p *Plan) {
	var changes []string
	for i, above := range s.Probes[1:] {
		below := s.Probes[i]
		between := fmt.Sprintf("converging between %s and %s", plain(below.Value), plain(above.Value))
		switch {
		case below.Passes && !above.Passes:
			s.Brackets = append(s.Brackets, Bracket{Passes: below.Value, Fails: above.Value})
			s.Finding, changes = Stops, append(changes, "stops "+between)
		case !below.Passes && above.Passes:
			s.Brackets = append(s.Brackets, Bracket{Passes: above.Value, Fails: below.Value})
			s.Finding, changes = Starts, append(changes, "starts "+between)
		}
	}
	key := p.Limit.Key
	noLimit := fmt.Sprintf("No limit of %s from %s to %s: the swarm", key, plain(p.Limit.Low), plain(p.Limit.High))
	switch {
	case len(changes) > 1:
		s.Finding = NotMonotone
		s.Verdict = fmt.Sprintf("No single limit: as %s grows, the swarm %s.", key, strings.Join(changes, ", then "))
	case len(changes) == 1:
		s.Verdict = fmt.Sprintf("As %s grows, the swarm %s.", key, changes[0])
	case s.Probes[0].Passes:
		s.Finding, s.Verdict = Always, noLimit+" converges at both ends and at every value tried between."
	default:
		s.Finding, s.Verdict = Never, noLimit+" converges at neither end and at no value tried between."
	}
	s.Criterion = fmt.Sprintf("A value passes if at least %d of its %d seeds converge.", p.Limit.needed(p.Seeds), p.Seeds)
}
