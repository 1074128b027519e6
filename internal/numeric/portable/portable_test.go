package portable

import (
	"math"
	"testing"
)

func TestLogAgreesWithMath(t *testing.T) {
	for x := 1e-30; x < 1e30; x *= 1.37 {
		if got, want := Log(x), math.Log(x); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("log(%g) = %g, want %g", x, got, want)
		}
	}
}

func TestExpAgreesWithMath(t *testing.T) {
	for x := -50.0; x < 50; x += 0.37 {
		if got, want := Exp(x), math.Exp(x); math.Abs(got-want) > 1e-14*want {
			t.Fatalf("Exp(%g) = %g, want %g", x, got, want)
		}
	}
}
