package dynamics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// withRoots returns the polynomial with these roots that is negative at 0.
func withRoots(roots ...float64) Series {
	p := Series{-1}
	for _, root := range roots {
		next := make(Series, len(p)+1)
		next.AddProduct(1, Series{1, -1 / root}, p)
		p = next
	}
	return p
}

func firstRoot(p Series) (float64, bool) { return p.FirstRoot(1e-13, make([]float64, len(p))) }

func TestFirstRoot(t *testing.T) {
	miss := withRoots(0.4, 0.4)
	miss[0] -= 1e-14
	for _, test := range []struct {
		name      string
		p         Series
		want, tol float64 // want is NaN for none
	}{
		{"constant", Series{-1}, math.NaN(), 0},
		{"line", Series{-1, 4}, 0.25, 1e-16},
		{"at the end", Series{-1, 1}, 1, 0},
		{"beyond the end", withRoots(1.0000001), math.NaN(), 0},
		{"tiny", Series{-1e-40, 0, 1}, 1e-20, 1e-35},
		{"steep", append(append(Series{-1e-3}, make(Series, 23)...), 1), math.Pow(1e-3, 1.0/24), 1e-15},
		{"the first of three", withRoots(0.9, 0.3, 0.6), 0.3, 1e-14},
		{"a brief excursion", withRoots(0.7, 0.700001), 0.7, 1e-9},
		{"a brief excursion before a plain root", withRoots(0.2, 0.200001, 0.8), 0.2, 1e-9},
		{"a touch", Series{-0.25, 1, -1}, 0.5, 1e-7},
		{"a near miss", miss, math.NaN(), 0},
	} {
		got, found := firstRoot(test.p)
		if found == math.IsNaN(test.want) || found && math.Abs(got-test.want) > test.tol {
			t.Errorf("%s: got %v, %v; want %v", test.name, got, found, test.want)
		}
	}
}

func TestFirstRootIsTheLeastOfKnownRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		roots, want := make([]float64, 1+random.IntN(8)), 2.0
		for i, slot := range random.Perm(40)[:len(roots)] { // at least 0.05 apart, in (−2, 2)
			if roots[i] = (float64(slot)+0.25+random.Float64()/2)/10 - 2; roots[i] > 0 {
				want = min(want, roots[i])
			}
		}
		got, found := firstRoot(withRoots(roots...))
		if found != (want <= 1) || found && math.Abs(got-want) > 1e-9 {
			t.Fatalf("roots %v: got %v, %v; want %v", roots, got, found, want)
		}
	}
}

func TestSeriesArithmetic(t *testing.T) {
	a, b := Series{1, 2, 3}, Series{4, 5}
	for length, want := range map[int]Series{2: {8, 26}, 5: {8, 26, 44, 30, 0}} {
		got := make(Series, length)
		if got.AddProduct(2, a, b); !slices.Equal(got, want) {
			t.Errorf("2ab = %v, want %v", got, want)
		}
	}
	for length := range 7 {
		got, want := make(Series, length), make(Series, length)
		want.AddProduct(1, a, a)
		if got.AddSquare(a); !slices.Equal(got, want) {
			t.Errorf("a² = %v, want %v", got, want)
		}
	}
	part := slices.Clone(a)
	if part.Restrict(0.5, 0.25); part.At(1) != a.At(0.75) || part.At(0) != a.At(0.5) {
		t.Errorf("a on [0.5, 0.75] is %v", part)
	}
	if got := Series(nil).AppendExp(3, -2).At(1); math.Abs(got-3*math.Exp(-2)) > 2e-15 {
		t.Errorf("3e⁻² = %v", got)
	}
	if got := Largest([]float64{1, math.NaN(), math.Inf(-1)}); !math.IsNaN(got) {
		t.Errorf("Largest hid a NaN behind %v", got)
	}
}

// plusProduct returns p + scale·a·b, term by term from the definition.
func plusProduct(p Series, scale float64, a, b Series) Series {
	p = slices.Clone(p)
	for i := range a {
		for j := range b {
			if i+j < len(p) {
				p[i+j] += scale * a[i] * b[j]
			}
		}
	}
	return p
}

func TestProductsOfEveryShape(t *testing.T) {
	whole := func(length, seed int) Series {
		p := make(Series, length)
		for k := range p {
			p[k] = float64((k*7+seed)%11 - 5)
		}
		return p
	}
	for m := 1; m < 14; m++ {
		for n := 1; n < 14; n++ {
			a, b := whole(m, 1), whole(n, 4)
			for length := 1; length <= m+n+1; length++ {
				got, square := whole(length, 2), whole(length, 3)
				want, wantSquare := plusProduct(got, -1, a, b), plusProduct(square, 1, a, a)
				got.AddProduct(-1, a, b)
				if square.AddSquare(a); !slices.Equal(got, want) || !slices.Equal(square, wantSquare) {
					t.Fatalf("%d by %d terms into %d: got %v and %v, want %v and %v", m, n, length, got, square, want, wantSquare)
				}
			}
		}
	}
}
