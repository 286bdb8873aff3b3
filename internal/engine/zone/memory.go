package zone

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// ErrMemory is wrapped by the error of a search that has used up its memory.
var ErrMemory = errors.New("the memory budget ran out")

const (
	// A search smaller than this is not to blame if the heap is full.
	smallSearch = 8 << 20

	// unknownMachine stands in for a memory whose size the system does not tell.
	unknownMachine = 4 << 30
)

// machineMemory is the memory of the machine, or of its control group if that has less.
var machineMemory = sync.OnceValue(func() int64 {
	size := uint64(unknownMachine)
	if total, err := memlimit.FromSystem(); err == nil {
		size = total
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		size = min(size, limit)
	}
	return int64(size)
})

// checkMemory ends a search that holds more than its limit. With no limit it looks at the heap of
// the whole process, so that checks that run in parallel need not know of each other. The heap gets
// half of the machine, since `go test` runs several processes, and no more than GOMEMLIMIT.
func checkMemory(held, limit int64) error {
	if limit > 0 && held > limit {
		return fmt.Errorf("%w: the limit is %s", ErrMemory, megabytes(limit))
	}
	if limit > 0 || held < smallSearch {
		return nil
	}
	limit = min(machineMemory()/2, debug.SetMemoryLimit(-1))
	if heapSize() < limit/10*9 {
		return nil
	}
	// Stop a little short, or else the search would do nothing but collect garbage.
	runtime.GC()
	if heapSize() < limit/10*8 {
		return nil
	}
	return fmt.Errorf("%w: the process may use %s", ErrMemory, megabytes(limit))
}

func heapSize() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.1f MB", float64(bytes)/(1<<20)) }
