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

func TestTheQuickFunctionsAgreeWithMath(t *testing.T) {
	for x := -700.0; x < 700; x += 0.0137 {
		want := math.Exp(x)
		if got := QuickExp(x); math.Abs(got-want) > 1e-15*want {
			t.Fatalf("QuickExp(%g) = %g, want %g", x, got, want)
		}
		if got, want := QuickLog(want), math.Log(want); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("the logarithm %g comes out as %g", want, got)
		}
	}
	if QuickExp(-800) != 0 || !math.IsInf(QuickExp(800), 1) || !math.IsInf(QuickLog(0), -1) || !math.IsNaN(QuickLog(-1)) ||
		math.Abs(QuickLog(0x1p-1070)+1070*math.Ln2) > 1e-12 {
		t.Error("an extreme value is wrong")
	}
}
