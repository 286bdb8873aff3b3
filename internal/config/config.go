// Package config holds what the options of a check come to. The public packages share it.
package config

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/memory"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/monitor/drive"
)

// Limits and defaults of a check.
const (
	DefaultTimeout = 5 * time.Minute
	MaxBound       = 10_000
)

// Config is how to check.
type Config struct {
	Settings     query.Settings
	Queries      string // a file that has the properties of an imported model
	Context      context.Context
	Timeout      time.Duration
	Solver       string
	Encoding     bmc.Encoding
	Zone         zone.Options
	AllowVacuous bool
	VerdictOnly  bool // nobody will read the run
	Unit         time.Duration
	Shared       *check.Shared
	Strict       bool
	Report, VCD  string // files to write

	Drive Drive

	mistakes []error
}

// Drive is which runs to put code through.
type Drive struct {
	Runs int // 0 for the default
	Seed int64
	// Replay, if set, returns the only one, given how long the model's time 1 is. See drive.Options.
	Replay   func(unit time.Duration) drive.Schedule
	Borrowed bool
}

// New applies options to the defaults. An option takes a type that embeds Config, so that the public
// packages need not show this one.
func New[Settings any, Pointer interface {
	*Settings
	config() *Config
}, Option ~func(Pointer)](options []Option) (*Config, error) {
	settings := Pointer(new(Settings))
	c := settings.config()
	*c = Config{Context: context.Background(), Timeout: DefaultTimeout}
	for _, option := range options {
		if option != nil {
			option(settings)
		}
	}
	return c, errors.Join(c.mistakes...)
}

func (c *Config) config() *Config { return c }

// Reject notes a mistake in an option, unless err is nil.
func (c *Config) Reject(err error) {
	if err != nil {
		c.mistakes = append(c.mistakes, err)
	}
}

// Budget returns a context that ends with ctx, with the configured context, or at the timeout.
func (c *Config) Budget(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	follow := func() { cancel(context.Cause(c.Context)) }
	stop := context.AfterFunc(c.Context, follow)
	if c.Context.Err() != nil {
		follow()
	}
	ctx, expire := context.WithTimeoutCause(ctx, c.Timeout, fmt.Errorf("the time budget of %s ran out (timeout)", c.Timeout))
	return ctx, func() {
		stop()
		expire()
		cancel(nil)
	}
}

// Method returns the options of the check itself, but for the solver, which not every check needs.
func (c *Config) Method() check.Options {
	return check.Options{
		SolverNamed: smt.IsNamed(c.Solver), Encoding: c.Encoding, Zone: c.Zone,
		AllowVacuous: c.AllowVacuous, VerdictOnly: c.VerdictOnly, Unit: c.Unit, Shared: c.Shared,
	}
}

// FindSolver returns the solver, or nil if there is none.
func (c *Config) FindSolver(ctx context.Context) (*smt.Solver, error) {
	return smt.Find(ctx, c.Solver, memory.Limit(c.Zone.MemoryLimit))
}
