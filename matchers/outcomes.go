package matchers

import (
	"reflect"
	"slices"
	"sync"

	"github.com/gotatest/go-tatest/spec"
)

// outcomes carries what Match has found over to the message, which Gomega asks for in a later call.
// They are kept by actual value, so that goroutines which share a matcher each get their own message.
type outcomes[T any] struct {
	mutex  sync.Mutex
	recent []outcome[T]
}

type outcome[T any] struct {
	actual any
	found  T
}

// maxOutcomes keeps a matcher that lives long from holding on to every model that it has seen.
const maxOutcomes = 1000

func (o *outcomes[T]) remember(actual any, found T) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.recent = slices.DeleteFunc(o.recent, func(old outcome[T]) bool { return isSame(old.actual, actual) })
	if len(o.recent) == maxOutcomes {
		o.recent = slices.Delete(o.recent, 0, 1)
	}
	o.recent = append(o.recent, outcome[T]{actual, found})
}

// recall returns what was found for an actual value. A matcher that wraps ours may ask about another
// value than it had matched, and gets the latest.
func (o *outcomes[T]) recall(actual any) (found T) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	for _, old := range o.recent {
		found = old.found
		if isSame(old.actual, actual) {
			break
		}
	}
	return found
}

// isSame compares an actual value that could be checked with any other.
func isSame(checked, other any) bool {
	if _, hasNoIdentity := checked.(spec.Network); hasNoIdentity {
		return reflect.DeepEqual(checked, other)
	}
	return checked == other
}
