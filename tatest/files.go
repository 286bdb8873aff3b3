package tatest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/testcache"
	"github.com/gotatest/go-tatest/spec"
)

// Load reads a model as [spec.Load] does, but validates it under the options that its checks will
// have. So a file that needs WithSemantics or WithSampling loads.
func Load(path string, options ...Option) (*spec.Network, error) {
	c, err := config.New(options)
	if err != nil {
		return nil, err
	}
	loading := []spec.Option{spec.Under(c.Settings)}
	if c.Queries != "" {
		loading = append(loading, spec.Queries(c.Queries))
	}
	return spec.Load(path, loading...)
}

// Glob lists the files that a pattern matches. None is an error, since nothing would be checked.
func Glob(pattern string) ([]string, error) {
	if _, err := os.Stat(pattern); err == nil {
		return []string{pattern}, nil
	}
	testcache.WatchPattern(pattern)
	paths, err := filepath.Glob(pattern)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; see filepath.Match for the syntax", pattern, err)
	}
	if len(paths) == 0 {
		here, _ := os.Getwd()
		return nil, fmt.Errorf("%s: no file matches; check the path, which starts from %s", pattern, here)
	}
	return paths, nil
}

// writeFile puts what write gives into a file, unless the path is empty.
func writeFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := errors.Join(write(&content), os.MkdirAll(filepath.Dir(path), 0o777)); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}
