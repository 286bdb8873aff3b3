package zone

import (
	"runtime"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// This file is the walks' side of a pipeline: which states they hand out, and what they do with the results.
//
// A walk on its own asks the goal about each new state while it still holds the edge. A worker cannot
// know which successors will be new, so it asks about the state that it expands. That state is the
// extrapolation, so a yes only makes it a suspect, and the walk then asks again about the edge itself.

// pipelining says when a walk starts a pipeline. Only tests choose.
type pipelining struct {
	visited   int   // it has expanded so many states
	work      int64 // and done so much work
	batchWork int64
	helpers   int
}

// A small search keeps to one core and to the exact order of its waiting list, which finds deep states sooner.
func defaultPipelining() pipelining {
	return pipelining{visited: 2048, work: 256 * symbolic.WorkPerPulse, batchWork: 2 * symbolic.WorkPerPulse, helpers: runtime.GOMAXPROCS(0) - 1}
}

// isPipelined reports whether the walk has a pipeline, which it starts once it is large enough.
func (w *walk) isPipelined() bool {
	if s := w.pipelining; w.pipeline == nil && s.visited > 0 && w.visited >= s.visited && w.network.Work() >= s.work {
		workPerState := w.network.Work()/int64(w.visited) + 1
		w.pipeline = newPipeline(w, int(s.batchWork/workPerState)+1, s.helpers)
	}
	return w.pipeline != nil
}

func (w *walk) take() (job, bool) {
	id, ok := w.waiting.pop()
	if !ok {
		return job{}, false
	}
	j := job{id: id, taken: w.waiting.last, judge: true}
	j.state.key, j.state.zone = w.passed.State(id)
	if w.judgesKeys() {
		w.judged = append(w.judged, make([]bool, int(w.passed.Keys())-len(w.judged))...)
		j.judge = !w.judged[w.passed.KeyOf(id)]
		w.judged[w.passed.KeyOf(id)] = true
	}
	return j, true
}

// merge adds the successors of a job, and reports whether the walk goes on.
func (w *walk) merge(j *job, successors []successor) bool {
	w.waiting.last = j.taken
	if j.suspect {
		w.rejudge(j.id)
	}
	switch {
	case w.over():
	case j.irregular:
		w.expand(j.id)
	case w.passed.IsLive(j.id):
		w.follow(j.id, j.transient, func() {
			for i := range successors {
				w.addEdge(&successors[i], false)
				w.origin.Edge++
			}
		})
	}
	w.charge(j)
	return !w.over()
}

// charge counts the work of a job as the walk's own, which is where it has its pulses.
func (w *walk) charge(j *job) {
	w.network.Charge(j.work)
	w.fail(w.network.Err())
}

// rejudge asks the goal about the edge by which a suspect was reached.
func (w *walk) rejudge(id passed.ID) {
	w.origin = w.passed.Origin(id)
	w.abstractor.Load(w.passed.State(id))
	if w.origin.Parent == passed.None || !w.mayEnd() { // the initial states were judged at the start
		w.fail(w.network.Err())
		return
	}
	w.abstractor.Load(w.passed.State(w.origin.Parent))
	w.fail(w.successors(atEdge(w.origin.Edge, w.goal)))
}

func (h *hullWalk) take() (job, bool) {
	id := h.hulls.Pop()
	if id == passed.None {
		return job{}, false
	}
	key, zone := h.hulls.State(id)
	return job{state: snapshot{key, slices.Clone(zone)}, judge: h.needsJudging(id)}, true
}

func (h *hullWalk) merge(j *job, successors []successor) bool {
	if j.suspect {
		h.abstractor.Load(j.state.key, j.state.zone)
		h.judge()
	}
	if j.irregular {
		h.abstractor.Load(j.state.key, j.state.zone)
		h.expand()
	} else {
		for _, s := range successors {
			h.hulls.Add(s.key, s.zone, func() { h.abstractor.LoadKey(s.key) })
		}
		h.visited++
		h.edges += len(successors)
	}
	h.charge(j)
	return !h.doubt && h.err == nil
}
