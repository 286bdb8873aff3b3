package spec

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/problem"
)

// queryFile is the file that the Queries option names.
type queryFile struct {
	name string
	data []byte
}

// readImport reads a .xml, .xta or .ta file. Queries is nil unless that option was given.
func readImport(name string, data []byte, queries *queryFile) (problem.Import, error) {
	return nil, fmt.Errorf("%s: this format is not supported", name)
}
