package zone

import (
	"context"
	"sync"

	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// Most of a search goes into working out successors and packing them, which needs nothing but the
// state. So a large search does that on every core. Its own goroutine takes states off the waiting
// list in batches, any worker expands a batch, and the search then merges the results:
//
//	waiting list -> [batch 9] ... [batch 3] [batch 2] [batch 1] -> passed list
//	                 \__________ expanded in any order ________/
//
// Batches are merged in the order in which they were taken, and only the search's goroutine touches its
// lists. The invariant is that nothing depends on who expands a batch, or when. So one core finds just
// the run that many do, after the same work.

// window is how many batches are taken before the first is merged.
const window = 16

// job is a state to expand, and what came of that.
type job struct {
	id    passed.ID
	taken taken
	state snapshot
	judge bool // ask whether the run that is sought may end in it

	suspect   bool // it may
	transient bool
	// irregular says that the search must expand it again itself, since an edge ends the search, or
	// there are too many to keep.
	irregular bool
	edges     int // how many of the batch's successors are its own
	work      int64
}

// batch is some jobs. Its memory is used again.
type batch struct {
	jobs       []job
	successors []successor
	words      []uint64 // behind the successors
	labels     []byte
	done       chan struct{}
}

// mostWords bounds the memory of a batch.
const mostWords = 1 << 20

// pipeline has the batches of one walk, and the goroutines that help to expand them.
type pipeline struct {
	size   int      // of a full batch
	open   *batch   // is being filled
	taken  []*batch // oldest first
	spare  []*batch
	todo   chan *batch
	own    *expander // for the walk's goroutine, which works while it waits
	cancel func()
	ended  sync.WaitGroup
}

func newPipeline(w *walk, size, helpers int) *pipeline {
	ctx, cancel := context.WithCancel(w.ctx)
	p := &pipeline{size: size, todo: make(chan *batch, window), own: newExpander(ctx, w), cancel: cancel}
	for range min(helpers, window-1) {
		helper := newExpander(ctx, w)
		p.ended.Go(func() {
			for b := range p.todo {
				helper.run(b)
			}
		})
	}
	return p
}

// close waits for the helpers to end. A nil pipeline has none.
func (p *pipeline) close() {
	if p != nil {
		p.cancel()
		close(p.todo)
		p.ended.Wait()
	}
}

// advance takes as many jobs as fit, and merges those of the oldest batch until merge returns false.
// It reports whether there were any.
func (p *pipeline) advance(take func() (job, bool), merge func(*job, []successor) bool) bool {
	p.fill(take)
	b := p.oldest()
	rest := b.successors
	for i := range b.jobs {
		j := &b.jobs[i]
		if !merge(j, rest[:j.edges]) {
			break
		}
		rest = rest[j.edges:]
	}
	p.spare = append(p.spare, b)
	return len(b.jobs) > 0
}

func (p *pipeline) fill(take func() (job, bool)) {
	for len(p.taken) < window {
		if p.open == nil {
			p.open = p.newBatch()
		}
		for len(p.open.jobs) < p.size {
			j, ok := take()
			if !ok {
				return
			}
			p.open.jobs = append(p.open.jobs, j)
		}
		p.taken = append(p.taken, p.open)
		p.todo <- p.open
		p.open = nil
	}
}

func (p *pipeline) newBatch() *batch {
	if len(p.spare) == 0 {
		return &batch{done: make(chan struct{}, 1)}
	}
	b := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	b.jobs = b.jobs[:0]
	return b
}

// oldest removes the oldest batch, once it is expanded.
func (p *pipeline) oldest() (b *batch) {
	if len(p.taken) == 0 {
		// So few states are not worth waking a helper for.
		b, p.open = p.open, nil
		p.own.run(b)
		<-b.done
		return b
	}
	b, p.taken = p.taken[0], p.taken[1:]
	for len(b.done) == 0 {
		select {
		case <-b.done:
			return b
		case later := <-p.todo:
			p.own.run(later)
		}
	}
	<-b.done
	return b
}

// expander is a worker that expands batches.
type expander struct {
	worker
	arcs      *arcGraph // nil unless edges need labels
	successor successor
}

func newExpander(ctx context.Context, w *walk) *expander {
	x := &expander{worker: w.system.newWorker(ctx.Err), arcs: w.arcs}
	x.imitate(w.worker)
	x.locks = w.locks
	return x
}

func (x *expander) run(b *batch) {
	b.successors = b.successors[:0]
	b.words = b.words[:0]
	b.labels = b.labels[:0]
	for i := range b.jobs {
		x.expand(b, &b.jobs[i])
	}
	b.done <- struct{}{}
}

func (x *expander) expand(b *batch, j *job) {
	before := x.network.Work()
	x.abstractor.Load(j.state.key, j.state.zone)
	// A worker that has failed sees no goal, and the search may end before it meets that error itself.
	j.suspect = j.judge && (x.isSuspect() || x.network.Err() != nil)
	j.transient = x.product.IsTransient()
	x.network.Resume()
	err := x.successors(func(ending product.Ending) bool {
		j.irregular = j.irregular || ending != product.Arrived || len(b.words) > mostWords
		if !j.irregular {
			x.keep(b)
			j.edges++
		}
		return !j.irregular
	})
	j.irregular = j.irregular || err != nil
	j.work = x.network.Work() - before
}

// isSuspect is mayEnd, except that it leaves the probes for a timelock to the search, whose they are.
func (x *expander) isSuspect() bool {
	if x.locks != nil {
		return len(x.locks.suspectsIn(x.network)) > 0
	}
	return x.mayEnd()
}

// keep adds the edge that is being visited to a batch.
func (x *expander) keep(b *batch) {
	x.pack(&x.successor)
	s := x.successor
	s.key = keepIn(&b.words, s.key)
	s.zone = keepIn(&b.words, s.zone)
	if x.arcs != nil {
		b.labels = x.arcs.appendLabel(b.labels, x.product)
		s.label = b.labels[len(b.labels)-x.arcs.labelSize():]
	}
	b.successors = append(b.successors, s)
}

// keepIn appends some words to a list, and returns that copy of them.
func keepIn(list *[]uint64, words []uint64) []uint64 {
	*list = append(*list, words...)
	return (*list)[len(*list)-len(words):]
}
