package check

import (
	"reflect"
	"slices"
	"sync"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Some searches of a check ask only about the network, and each can cost as much as the question itself.
// So the checks of one model pass on what those have proved.
//
// Checks run side by side, and which of them is first is chance. So a fact only ever spares a search
// that would have come to just that, with no run to show, and only in a check without a share of work.

// fact is something that a finished search has proved of a network.
type fact int

const (
	neverFaults fact = iota
	reachesNoSuspect
	runsForEver
)

// Shared is what some checks have proved. It is safe for concurrent use, and a nil one keeps nothing.
type Shared struct {
	mutex  sync.Mutex
	proved [runsForEver + 1][]*model.Network // the latest, oldest first
}

// mostNetworks bounds what Shared keeps alive, as a folder of models goes by.
const mostNetworks = 8

// note records a fact about the checker's network.
func (c *checker) note(f fact) {
	s := c.options.Shared
	if s == nil {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if nets := s.proved[f]; !slices.Contains(nets, c.query.Net) {
		s.proved[f] = append(slices.Clone(nets[max(len(nets)+1-mostNetworks, 0):]), c.query.Net)
	}
}

// knows reports whether a check has proved a fact. Each compiles a network of its own, under its own
// constants and settings, so they are compared in full.
func (c *checker) knows(f fact) bool {
	s := c.options.Shared
	if s == nil || c.method.kind != verdict.Zones || c.options.Zone.Effort > 0 {
		return false
	}
	s.mutex.Lock()
	nets := s.proved[f]
	s.mutex.Unlock()
	return slices.ContainsFunc(nets, func(net *model.Network) bool { return reflect.DeepEqual(net, c.query.Net) })
}

// isFaultFree reports whether this check, or another, has ruled out every fault.
func (c *checker) isFaultFree() bool {
	return c.faultFree || len(c.query.Net.Risky(c.watched)) == 0 && c.knows(neverFaults)
}
