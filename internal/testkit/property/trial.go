package property

import "fmt"

// T is what a claim says about one case. Unlike rapid's, it can be kept for when the case comes again.
type T struct {
	outcomes map[string]bool
	skipped  bool
	failure  string
	format   string // of the failure, which tells one kind from another
}

// stop is the panic that ends a claim early.
type stop struct{}

func try(claim func(*T)) (t *T) {
	t = &T{outcomes: map[string]bool{}}
	defer func() {
		if cause := recover(); cause != nil && cause != (stop{}) {
			panic(cause)
		}
	}()
	claim(t)
	return t
}

// Count notes what the case came to.
func (t *T) Count(outcome string) { t.outcomes[outcome] = true }

// Skip ends a case that the claim does not speak of. Another is drawn in its place.
func (t *T) Skip() {
	t.skipped = true
	panic(stop{})
}

// Fatalf ends a case that refutes the claim. The case is printed too.
func (t *T) Fatalf(format string, args ...any) {
	t.format = format
	t.failure = fmt.Sprintf(format, args...)
	panic(stop{})
}
