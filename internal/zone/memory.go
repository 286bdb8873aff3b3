package zone

import (
	"errors"
	"fmt"
)

// ErrMemory is wrapped by the error of a search that has used up its memory.
var ErrMemory = errors.New("out of memory")

func checkMemory(held, limit int64) error {
	if limit > 0 && held > limit {
		return fmt.Errorf("%w: the limit is %s", ErrMemory, megabytes(limit))
	}
	return nil
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.1f MB", float64(bytes)/(1<<20)) }
