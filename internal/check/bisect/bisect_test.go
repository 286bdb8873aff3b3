package bisect_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/check/bisect"
)

// find returns how many tries fall on each side of a boundary.
func find(t *testing.T, s *bisect.Search, boundary int64, lowCost, highCost int) (below, above int) {
	t.Helper()
	for !s.Done() {
		n := s.Next()
		if n <= s.Low || s.High != 0 && n >= s.High {
			t.Fatalf("it tries %d between %d and %d", n, s.Low, s.High)
		}
		if n >= boundary {
			above++
			s.Note(n, true, highCost)
		} else {
			below++
			s.Note(n, false, lowCost)
		}
	}
	if s.High != boundary {
		t.Fatalf("it ends at %d, not %d", s.High, boundary)
	}
	return below, above
}

func TestEqualCostsCutInTheMiddle(t *testing.T) {
	for boundary := int64(1); boundary <= 256; boundary++ {
		if below, above := find(t, bisect.Between(0, 256), boundary, 0, 0); below+above != 8 {
			t.Errorf("%d takes %d tries", boundary, below+above)
		}
		find(t, bisect.Above(0, 7), boundary, 0, 0)
	}
}

func TestTheCostlySideIsTriedLess(t *testing.T) {
	var costly, cheap int
	for boundary := int64(1); boundary <= 256; boundary++ {
		below, above := find(t, bisect.Between(0, 256), boundary, 1e6, 0)
		costly += below
		cheap += above
		below, above = find(t, bisect.Between(0, 256), boundary, 0, 1e6)
		costly += above
		cheap += below
	}
	if 3*costly > cheap {
		t.Errorf("%d tries are costly, and %d cheap", costly, cheap)
	}
}
