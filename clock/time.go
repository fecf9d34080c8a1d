package clock

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Time is an instant or a span of virtual time, in picoseconds. Being an
// integer, it makes "at the same instant" an exact comparison.
type Time int64

// Units and landmarks of virtual time.
const (
	Picosecond  Time = 1
	Microsecond Time = 1e6
	Millisecond Time = 1e9
	Second      Time = 1e12

	// Horizon is the longest run and the longest span that a scenario may
	// state. A few such spans add up without overflow.
	Horizon Time = 1e6 * Second
	// Never is later than every instant.
	Never Time = math.MaxInt64
	// Tie is how close two crossings must be to count as one instant.
	Tie Time = 10 * Picosecond
)

// decimals is the number of decimal places of a second that a Time holds.
const decimals = 12

// FromSeconds returns the Time nearest to the shortest decimal that denotes s,
// so that 0.1 is exactly 100 ms. It saturates at ±Never, and NaN is Never.
func FromSeconds(s float64) Time {
	if s < 0 {
		return -FromSeconds(-s)
	}
	if !(s < 9e6) {
		return Never
	}
	if t, err := Parse(strconv.FormatFloat(s, 'f', -1, 64)); err == nil {
		return t
	}
	return Time(math.Round(s * float64(Second)))
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / float64(Second) }

// String returns t as an exact decimal number of seconds.
func (t Time) String() string { return string(t.Append(nil)) }

// Append appends the text of [Time.String] to b.
func (t Time) Append(b []byte) []byte {
	if t < 0 {
		b, t = append(b, '-'), -t
	}
	b = strconv.AppendInt(b, int64(t/Second), 10)
	fraction := t % Second
	if fraction == 0 {
		return b
	}
	point := len(b)
	b = strconv.AppendInt(b, int64(Second+fraction), 10) // the leading 1 keeps the zeros
	b[point] = '.'
	for b[len(b)-1] == '0' {
		b = b[:len(b)-1]
	}
	return b
}

var errSyntax = errors.New("not a plain number of seconds with at most 12 decimals")

// Parse is the exact inverse of [Time.String] for times that are not negative.
func Parse(text string) (Time, error) {
	whole, fraction, _ := strings.Cut(text, ".")
	if whole == "" || len(fraction) > decimals {
		return 0, errSyntax
	}
	digits := whole + fraction + strings.Repeat("0", decimals-len(fraction))
	value, err := strconv.ParseUint(digits, 10, 63)
	if err != nil {
		return 0, errSyntax
	}
	return Time(value), nil
}
