// Package inorder runs jobs side by side, and lets them report one after the other.
package inorder

import "sync"

// Turn is a job's place in the order.
type Turn struct {
	// Come is closed once all earlier jobs have returned.
	Come <-chan struct{}

	release func()
}

// Wait lets another job start, and waits until all earlier ones have returned.
func (t Turn) Wait() {
	t.release()
	<-t.Come
}

// Each runs a job for each item, at most so many at a time, and returns when all have.
func Each[Item any](items []Item, workers int, job func(Item, Turn)) {
	busy := make(chan struct{}, workers)
	previous := make(chan struct{})
	close(previous)
	for _, item := range items {
		busy <- struct{}{}
		turn, done := Turn{Come: previous, release: sync.OnceFunc(func() { <-busy })}, make(chan struct{})
		go func() {
			defer close(done)
			defer turn.Wait()
			job(item, turn)
		}()
		previous = done
	}
	<-previous
}
