package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gotatest/go-tatest/spec"
)

// Load reads a model under the configured settings.
func (c *Config) Load(path string) (*spec.Network, error) {
	options := []spec.Option{spec.Under(c.Settings)}
	if c.Queries != "" {
		options = append(options, spec.Queries(c.Queries))
	}
	return spec.Load(path, options...)
}

// Glob lists the files that a pattern matches. None is an error, since nothing would be checked.
func Glob(pattern string) ([]string, error) {
	if _, err := os.Stat(pattern); err == nil {
		return []string{pattern}, nil
	}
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

// MustHaveProperties refuses a model in which there is nothing to check.
func MustHaveProperties(net *spec.Network) error {
	if len(net.Properties) == 0 {
		return fmt.Errorf("%s has no properties, so there is nothing to check; add some under `properties`, or give a formula", net)
	}
	return nil
}

// WriteFile puts what write gives into a file, unless the path is empty.
func WriteFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := errors.Join(write(&content), os.MkdirAll(filepath.Dir(path), 0o777)); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}
