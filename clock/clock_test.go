package clock

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTimeText(t *testing.T) {
	for text, time := range map[string]Time{
		"0": 0, "20": 20 * Second, "0.05": 50 * Millisecond, "0.000000000001": 1, "999999.999999999999": Horizon - 1,
	} {
		if parsed, err := Parse(text); err != nil || parsed != time || time.String() != text {
			t.Errorf("%q parses as %d, %v and %d prints as %q", text, parsed, err, time, time)
		}
	}
	for _, text := range []string{"", ".", "-1", "+1", "1e3", "1.2.3", "0.0000000000001", "99999999"} {
		if parsed, err := Parse(text); err == nil {
			t.Errorf("%q parses as %d", text, parsed)
		}
	}
	for seconds, time := range map[float64]Time{
		0.07: 70 * Millisecond, 123456.1: 1234561 * Second / 10, 1.0 / 3: 333333333333, -2: -2 * Second, math.Inf(1): Never,
	} {
		if got := FromSeconds(seconds); got != time {
			t.Errorf("FromSeconds(%v) = %d, want %d", seconds, got, time)
		}
	}
}

func TestAgendaAgreesWithAList(t *testing.T) {
	random, times := rand.New(rand.NewPCG(3, 4)), make([]Time, 100)
	a := newAgenda(len(times))
	for range 5000 {
		agent, limit := random.Int32N(100), Time(random.IntN(50))
		times[agent] = Time(random.IntN(200))
		a.set(agent, times[agent])
		var want []int32
		for i, at := range times {
			if at < limit {
				want = append(want, int32(i))
			}
		}
		if got := slices.Sorted(slices.Values(a.before(limit, 0, nil))); !slices.Equal(got, want) || a.first() != slices.Min(times) {
			t.Fatalf("before %d: got %v, want %v", limit, got, want)
		}
	}
}

// turn begins a turn, checks it, and answers it with the reports.
func turn(t *testing.T, c *Coordinator, want Wake, due []int32, reports ...Report) {
	t.Helper()
	if !c.Begin(Never) {
		t.Fatalf("no turn at %d", c.Now())
	}
	got, woken := c.Wake(due[0]), slices.Sorted(slices.Values(c.Due()))
	if got.Turn = 0; got != want || !slices.Equal(woken, due) {
		t.Fatalf("got %+v for %v, want %+v for %v", got, woken, want, due)
	}
	for i := range reports {
		if complete := c.Record(&reports[i]); complete != (i == len(reports)-1) {
			t.Fatalf("report %d of %d: complete is %v", i+1, len(reports), complete)
		}
	}
}

func TestRoundsTiesAndDelays(t *testing.T) {
	c := NewCoordinator(3, 1000)
	turn(t, c, Wake{}, []int32{0, 1, 2},
		Report{Agent: 0, Next: 100, Posts: []Post{{1, 0}, {2, 500}}},
		Report{Agent: 2, Next: 900, Posts: []Post{{1, 0}}},
		Report{Agent: 1, Next: 50})
	turn(t, c, Wake{Round: 1, Mail: 2}, []int32{1}, Report{Agent: 1, Next: 100 + Tie})
	turn(t, c, Wake{Time: 100}, []int32{0, 1}, Report{Agent: 0, Next: Never}, Report{Agent: 1, Next: 500 + Tie + 1})
	turn(t, c, Wake{Time: 500, Mail: 1}, []int32{2}, Report{Agent: 2, Next: 1000})
	turn(t, c, Wake{Time: 511, Mail: 2, Alone: true}, []int32{1}, Report{Agent: 1, Next: Never})
	if c.Begin(Never) || !c.Over() || c.Now() != 1000 {
		t.Errorf("the run does not end before its duration: now is %d", c.Now())
	}
}

func TestPromptedReportsMayOvertakeTheSenders(t *testing.T) {
	c := NewCoordinator(3, 1000)
	turn(t, c, Wake{}, []int32{0, 1, 2}, Report{Agent: 0, Next: 100}, Report{Agent: 1, Next: 200}, Report{Agent: 2, Next: 300})
	turn(t, c, Wake{Time: 100, Alone: true}, []int32{0},
		Report{Agent: 1, Next: 400, Posts: []Post{{0, 100}}},
		Report{Agent: 0, Next: 400, Posts: []Post{{1, 100}, {2, 100}}, Prompted: true},
		Report{Agent: 2, Next: 400})
	turn(t, c, Wake{Time: 100, Round: 2, Mail: 1, Alone: true}, []int32{0}, Report{Agent: 0, Next: 400, Halted: true})
	if !c.Over() || c.Now() != 101 {
		t.Errorf("a halt at 100 leaves the run at %d", c.Now())
	}
}

func TestWindowsKeepToTheLookahead(t *testing.T) {
	c := NewCoordinator(2, 1000)
	c.SetLookahead([]Lookahead{{0, 100}, {250, 0}})
	turn(t, c, Wake{Time: 100, Window: true}, []int32{0, 1},
		Report{Agent: 0, Next: 260, Posts: []Post{{1, 210}}}, Report{Agent: 1, Next: 700})
	turn(t, c, Wake{Time: 250, Window: true, Mail: 1}, []int32{1}, Report{Agent: 1, Next: 700})
	turn(t, c, Wake{Time: 260, Alone: true}, []int32{0}, Report{Agent: 0, Next: Never})
}
