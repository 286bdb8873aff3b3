package lease

import (
	"fmt"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

const period, hold, ttl = 100 * time.Millisecond, 250 * time.Millisecond, 280 * time.Millisecond

// constants gives the code's times to the formulas and to the model.
var constants = []Option{WithConstant("PERIOD", period), WithConstant("HOLD", hold), WithConstant("TTL", ttl)}

// record starts node 1, then after a lag node 2, and cuts node 1 off at 350ms.
func record(t *testing.T, lag time.Duration, lazy bool) (rec *tatest.Recorder) {
	synctest.Test(t, func(t *testing.T) {
		rec = tatest.NewRecorder()
		defer rec.Stop()
		store := &Store{TTL: ttl}
		var cut atomic.Bool
		start := func(id int) {
			go Node{
				Period: period, Hold: hold, Lazy: lazy,
				Acquire: func() bool { return (id != 1 || !cut.Load()) && store.Acquire(id) },
				Become:  func(role string) { rec.Enter(fmt.Sprintf("Node[%d]", id), role) },
			}.Run(t.Context())
		}
		start(1)
		time.Sleep(lag)
		start(2)
		time.Sleep(350*time.Millisecond - lag)
		rec.Set("cut", true)
		cut.Store(true)
		time.Sleep(650 * time.Millisecond)
	})
	return rec
}

func TestCode(t *testing.T) {
	g := NewWithT(t)
	net, err := spec.Load("lease.yaml")
	g.Expect(err).NotTo(HaveOccurred())
	for lag := 10 * time.Millisecond; lag < period; lag += 20 * time.Millisecond {
		rec := record(t, lag, false)
		for _, property := range net.Properties {
			g.Expect(rec).To(Satisfies(property.Formula, constants...))
		}
		g.Expect(rec).To(ConformTo(net, constants...))
	}
}

func TestCodeCatchesTheBug(t *testing.T) {
	g := NewWithT(t)
	const oneLeader = "G !(Node[1].leader && Node[2].leader)"
	unlucky, lucky := record(t, 90*time.Millisecond, true), record(t, 10*time.Millisecond, true)
	g.Expect(unlucky).To(Violates(oneLeader))
	g.Expect(lucky).To(Satisfies(oneLeader))
	g.Expect(lucky).NotTo(ConformTo("lease.yaml"))
	g.Expect(lucky).To(ConformTo("lease.yaml", WithConstant("LAZY", true)))
}
