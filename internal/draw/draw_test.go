package draw

import (
	"math"
	"testing"
)

// The first outputs of SplitMix64 from the state 1234567, by its reference implementation.
func TestStreamIsSplitMix64(t *testing.T) {
	s := Stream(1234567)
	for _, want := range []uint64{6457827717110365317, 3203168211198807973, 9817491932198370423} {
		if got := s.Uint64(); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func TestNeighbouringStreamsAreUnrelated(t *testing.T) {
	const count = 100000
	var mean, product float64
	for i := range count {
		a, b := New(1, "link", i, i+1), New(1, "link", i+1, i)
		x, y := a.Between(-1, 1), b.Between(-1, 1)
		mean, product = mean+x/count, product+x*y/count
	}
	if limit := 4 / math.Sqrt(3*count); math.Abs(mean) > limit || math.Abs(product) > limit {
		t.Errorf("the mean is %v and the mean product %v", mean, product)
	}
}
