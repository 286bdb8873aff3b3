package conform

import (
	"time"

	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// MustShow says how a run differs from a recording.
func MustShow(t *replay.Trace, r *recording.Recording) (difference, err error) {
	columns, err := bind(r, t.Net)
	if err != nil {
		return nil, err
	}
	return mustShow(t, r, columns, time.Second), nil
}

// Load returns the zones at the end of a search, and the nodes that its unions keep.
func (m *Monitor) Load() (zones, kept int) { return len(m.search.furthest.waits), m.search.kept }
