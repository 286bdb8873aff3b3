// Package memory says how much memory a search may use, whichever its engine.
package memory

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// ErrSpent is wrapped by the error of a search that has used up its memory.
var ErrSpent = errors.New("the memory budget ran out")

const (
	// A search smaller than this is not to blame if the process is full.
	smallSearch = 8 << 20

	// unknownMachine stands in for a memory whose size the system does not tell.
	unknownMachine = 4 << 30
)

// machine is the memory of the machine, or of its control group if that has less.
var machine = sync.OnceValue(func() int64 {
	size := uint64(unknownMachine)
	if total, err := memlimit.FromSystem(); err == nil {
		size = total
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		size = min(size, limit)
	}
	return int64(size)
})

// Limit is the most bytes that a search may hold. With 0, the searches of a process share a part of
// the machine.
type Limit int64

// Bytes returns the limit, or else the share of a process. That is half of the machine, since
// `go test` runs several processes, and no more than GOMEMLIMIT.
func (l Limit) Bytes() int64 {
	if l > 0 {
		return int64(l)
	}
	return min(machine()/2, debug.SetMemoryLimit(-1))
}

// Spent returns the error of a search that has reached the limit.
func (l Limit) Spent() error {
	if l > 0 {
		return fmt.Errorf("%w: the limit is %s", ErrSpent, Megabytes(l.Bytes()))
	}
	return fmt.Errorf("%w: the process may use %s", ErrSpent, Megabytes(l.Bytes()))
}

// Check ends a search that holds more than the limit. With no limit it looks at the whole process,
// which is Go's heap and so many bytes outside it, so that parallel checks need not know of each other.
func (l Limit) Check(held, outsideHeap int64) error {
	if l > 0 && held > int64(l) {
		return l.Spent()
	}
	if l > 0 || held < smallSearch {
		return nil
	}
	share := l.Bytes()
	if heapSize()+outsideHeap < share/10*9 {
		return nil
	}
	// Stop a little short, or else the search would do nothing but collect garbage.
	runtime.GC()
	if heapSize()+outsideHeap < share/10*8 {
		return nil
	}
	return l.Spent()
}

func heapSize() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Megabytes writes a size for a message.
func Megabytes(bytes int64) string { return fmt.Sprintf("%.1f MB", float64(bytes)/(1<<20)) }
