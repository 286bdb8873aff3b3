package tatest

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/spec"
)

// Option changes how a check is made. It overrides what a property or its model says.
// A mistake in an option is reported by the check.
type Option func(*settings)

type settings struct {
	config.Config
	onTrial func(Trial)
}

// DefaultTimeout is the time that a check gets without WithTimeout.
const DefaultTimeout = config.DefaultTimeout

// WithBound has a solver search every run that can be written in so many steps. Without it, the
// built-in engine covers every run. WithBound(0) drops the bound that a property sets.
func WithBound(steps int) Option {
	return func(c *settings) {
		if steps < 0 || steps > config.MaxBound {
			c.Reject(fmt.Errorf("the bound is %d; give one from 1 to %d, or none to cover every run", steps, config.MaxBound))
		}
		c.Settings.Bound = &steps
	}
}

// WithTimeout sets the time after which a check ends as Unknown. The default is five minutes.
func WithTimeout(budget time.Duration) Option {
	return func(c *settings) {
		c.Timeout = budget
		if budget <= 0 {
			c.Reject(fmt.Errorf("the timeout is %s; give a positive one", budget))
		}
	}
}

// WithMemoryLimit sets the bytes that the built-in engine or Z3 may store before it ends as Unknown.
// The default is a share of the machine's memory.
func WithMemoryLimit(bytes int64) Option {
	return func(c *settings) {
		c.Zone.MemoryLimit = bytes
		if bytes <= 0 {
			c.Reject(fmt.Errorf("the memory limit is %d; give a positive one", bytes))
		}
	}
}

// WithContext ends a check as Unknown when ctx ends.
func WithContext(ctx context.Context) Option {
	return func(c *settings) {
		c.Context = ctx
		if ctx == nil {
			c.Reject(errors.New("WithContext was given nil; leave the option out"))
		}
	}
}

// WithConstant overrides one of the model's constants.
func WithConstant[V spec.Value](name string, value V) Option {
	return func(c *settings) {
		if c.Settings.Constants == nil {
			c.Settings.Constants = map[string]string{}
		}
		c.Settings.Constants[name] = query.ConstantText(value)
	}
}

// WithSemantics chooses between spec.Simultaneous and spec.Interleaved.
func WithSemantics(semantics spec.Semantics) Option {
	return func(c *settings) {
		parsed, err := query.ParseSemantics(string(semantics))
		c.Settings.Semantics = &parsed
		c.Reject(err)
	}
}

// WithEdges says which state is seen at the instant of a simultaneous step.
func WithEdges(edges spec.Edges) Option {
	return func(c *settings) {
		parsed, err := query.ParseEdges(string(edges))
		c.Settings.Edges = &parsed
		c.Reject(err)
	}
}

// WithLiveness sets the conditions that an infinite run must meet to count.
func WithLiveness(conditions ...spec.Liveness) Option {
	return func(c *settings) {
		names := make([]string, len(conditions))
		for i, condition := range conditions {
			names[i] = string(condition)
		}
		parsed, err := query.ParseLiveness(names)
		c.Settings.Liveness = &parsed
		c.Reject(err)
	}
}

// WithSampling checks a model of signals through discrete time with this period, which allows exact
// deadlines such as F[5,5]. The period is a number, a duration, or an expression such as "1/3".
func WithSampling[V spec.Value](period V) Option {
	text := query.ConstantText(period)
	return func(c *settings) { c.Settings.Sampling = &text }
}

// Encoding is a way to give a bounded check to the solver. All give the same verdicts.
type Encoding string

// The encodings. The last three are plain unrollings from the literature, kept to check Auto against.
const (
	Auto       Encoding = "auto"       // the fastest, and the default; it may prove a formula for every run
	BitVector  Encoding = "bitvector"  // one bit-vector for each proposition
	Arithmetic Encoding = "arithmetic" // one function of the position for each proposition
	Direct     Encoding = "direct"     // locations, transitions and variables in binary
)

// WithEncoding chooses how a bounded check is given to the solver.
func WithEncoding(encoding Encoding) Option {
	return func(c *settings) {
		var err error
		c.Encoding, err = query.Choose("encoding", string(encoding), bmc.Auto, bmc.BitVector, bmc.Arithmetic, bmc.Direct)
		c.Reject(err)
	}
}

// WithSolver names the solver for bounded checks: "z3", "cvc5", or any command that reads SMT-LIB
// on its standard input. "none" leaves them to the built-in engine. The default is the command in
// TATEST_SOLVER, else the system's libz3, else a z3 on the PATH.
func WithSolver(command string) Option { return func(c *settings) { c.Solver = command } }

// WithoutSymmetry keeps the built-in engine from treating the instances of a template as
// interchangeable. The verdict is the same, and usually comes later.
func WithoutSymmetry() Option { return func(c *settings) { c.Zone.NoSymmetry = true } }

// Progress is how far the built-in engine has come in its current search.
type Progress struct {
	Stored  int // symbolic states
	Visited int // those whose successors have been worked out
}

// WithProgress has the built-in engine report about ten times a second, from the goroutine that checks.
func WithProgress(report func(Progress)) Option {
	return func(c *settings) {
		if report == nil {
			c.Reject(errors.New("WithProgress was given nil; leave the option out"))
		}
		c.Zone.Progress = func(stats zone.Stats) { report(Progress{Stored: stats.Zones, Visited: stats.Visited}) }
	}
}

// WithQueries takes the properties of an Uppaal or TACK model from a file of their own, wherever
// the model is given by its path.
func WithQueries(path string) Option { return func(c *settings) { c.Queries = path } }

// WithTimeUnit says how long the time 1 is in a model whose times are plain numbers, such as an
// imported one, so that code can be held to it. A model with durations ignores it.
func WithTimeUnit(unit time.Duration) Option {
	return func(c *settings) {
		c.Unit = unit
		if unit <= 0 {
			c.Reject(fmt.Errorf("the unit of time is %s; give a positive one", unit))
		}
	}
}

// Sharing lets the checks that are given this one value pass on what they prove of a network, such as
// that it never faults. That saves time, and changes no verdict. Run and the command do it by themselves.
func Sharing() Option {
	shared := new(check.Shared)
	return func(c *settings) { c.Shared = shared }
}

// AllowVacuous turns Vacuous into Holds.
func AllowVacuous() Option { return func(c *settings) { c.AllowVacuous = true } }

// Strict makes any warning fail the check, which then returns its result together with an error that
// wraps ErrWarning.
func Strict() Option { return func(c *settings) { c.Strict = true } }

// WithReport writes the result to a file as one self-contained HTML page. For several, see Report.
func WithReport(path string) Option { return func(c *settings) { c.Report = path } }

// WithVCD writes the result's trace to a file for waveform viewers.
func WithVCD(path string) Option { return func(c *settings) { c.VCD = path } }
