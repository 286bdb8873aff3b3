// Package lease elects a leader with a lease that must be renewed before it expires.
// It is the example of docs/tutorial.md, and lease.yaml is its model.
package lease

import (
	"context"
	"sync"
	"time"
)

// Store grants the lease to one node at a time.
type Store struct {
	TTL time.Duration // how long a grant is kept

	mutex   sync.Mutex
	owner   int
	expires time.Time
}

// Acquire grants or renews the lease, unless another node has it.
func (s *Store) Acquire(node int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.owner != node && time.Now().Before(s.expires) {
		return false
	}
	s.owner, s.expires = node, time.Now().Add(s.TTL)
	return true
}

// Node competes for the lease.
type Node struct {
	Period  time.Duration     // between requests
	Hold    time.Duration     // how long it leads after a grant; less than the store's TTL
	Lazy    bool              // the seeded bug: it sets no timer for its deadline
	Acquire func() bool       // asks the store; false if that refuses or cannot be reached
	Become  func(role string) // is told "leader" or "follower", perhaps more than once
}

// Run takes part in the election until ctx ends.
func (n Node) Run(ctx context.Context) {
	n.Become("follower")
	ticks := time.Tick(n.Period)
	var deadline time.Time
	var expired <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-expired:
			n.Become("follower")
		case <-ticks:
			if asked := time.Now(); n.Acquire() {
				deadline = asked.Add(n.Hold)
				if !n.Lazy {
					expired = time.After(time.Until(deadline))
				}
				n.Become("leader")
			} else if !time.Now().Before(deadline) {
				n.Become("follower")
			}
		}
	}
}
