package sparse_test

import (
	"math"
	"slices"
	"testing"

	"ialbench/sparse"
)

func TestNewSortsMergesAndDropsZeros(t *testing.T) {
	a, err := sparse.New(3, 4, []sparse.Entry{{2, 3, 1}, {0, 2, 5}, {2, 0, 7}, {0, 2, -5}, {2, 3, 2}, {0, 1, 4}})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := slices.Collect(a.All()), []sparse.Entry{{0, 1, 4}, {2, 0, 7}, {2, 3, 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNewRefusesBadEntries(t *testing.T) {
	for _, e := range []sparse.Entry{{-1, 0, 1}, {0, 2, 1}, {0, 0, math.NaN()}, {1, 1, math.Inf(1)}} {
		if _, err := sparse.New(2, 2, []sparse.Entry{e}); err == nil {
			t.Errorf("%v was accepted", e)
		}
	}
}
