package matchers

import (
	"context"
	"time"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// Option is [tatest.Option].
type Option = tatest.Option

// The encodings, for WithEncoding; see [tatest.Encoding].
const (
	Auto       = tatest.Auto
	BitVector  = tatest.BitVector
	Arithmetic = tatest.Arithmetic
	Direct     = tatest.Direct
)

// WithBound has a solver search every run of up to so many steps; see [tatest.WithBound].
func WithBound(steps int) Option { return tatest.WithBound(steps) }

// WithTimeout sets the time budget of a check; see [tatest.WithTimeout].
func WithTimeout(budget time.Duration) Option { return tatest.WithTimeout(budget) }

// WithMemoryLimit sets the memory budget of a check; see [tatest.WithMemoryLimit].
func WithMemoryLimit(bytes int64) Option { return tatest.WithMemoryLimit(bytes) }

// WithContext stops a check when ctx ends; see [tatest.WithContext].
func WithContext(ctx context.Context) Option { return tatest.WithContext(ctx) }

// WithConstant overrides one of the model's constants; see [tatest.WithConstant].
func WithConstant[V spec.Value](name string, value V) Option { return tatest.WithConstant(name, value) }

// WithSemantics overrides the model's semantics; see [tatest.WithSemantics].
func WithSemantics(semantics spec.Semantics) Option { return tatest.WithSemantics(semantics) }

// WithEdges overrides the model's edges; see [tatest.WithEdges].
func WithEdges(edges spec.Edges) Option { return tatest.WithEdges(edges) }

// WithLiveness overrides the model's liveness conditions; see [tatest.WithLiveness].
func WithLiveness(conditions ...spec.Liveness) Option { return tatest.WithLiveness(conditions...) }

// WithSampling checks through discrete time with this period; see [tatest.WithSampling].
func WithSampling[V spec.Value](period V) Option { return tatest.WithSampling(period) }

// WithEncoding chooses how a bounded check is given to the solver; see [tatest.WithEncoding].
func WithEncoding(encoding tatest.Encoding) Option { return tatest.WithEncoding(encoding) }

// WithSolver names the solver; see [tatest.WithSolver].
func WithSolver(command string) Option { return tatest.WithSolver(command) }

// WithoutSymmetry treats the instances of a template as different; see [tatest.WithoutSymmetry].
func WithoutSymmetry() Option { return tatest.WithoutSymmetry() }

// WithProgress has the built-in engine report as it goes; see [tatest.WithProgress].
func WithProgress(report func(tatest.Progress)) Option { return tatest.WithProgress(report) }

// WithTrials has HoldsUpTo and HoldsDownTo report each value that they check; see [tatest.WithTrials].
func WithTrials(report func(tatest.Trial)) Option { return tatest.WithTrials(report) }

// WithQueries takes an imported model's properties from a file; see [tatest.WithQueries].
func WithQueries(path string) Option { return tatest.WithQueries(path) }

// WithTimeUnit says how long the time 1 of a model is; see [tatest.WithTimeUnit].
func WithTimeUnit(unit time.Duration) Option { return tatest.WithTimeUnit(unit) }

// WithRuns sets how many runs [tatest.Drive] makes; see [tatest.WithRuns].
func WithRuns(runs int) Option { return tatest.WithRuns(runs) }

// WithSeed has [tatest.Drive] make other random choices; see [tatest.WithSeed].
func WithSeed(seed int64) Option { return tatest.WithSeed(seed) }

// WithSchedule has [tatest.Drive] make the run that a failure printed; see [tatest.WithSchedule].
func WithSchedule(schedule string) Option { return tatest.WithSchedule(schedule) }

// WithReplay has [tatest.Drive] follow a run of a model; see [tatest.WithReplay].
func WithReplay(trace *tatest.Trace) Option { return tatest.WithReplay(trace) }

// AllowVacuous lets a formula pass that holds for an empty reason; see [tatest.AllowVacuous].
func AllowVacuous() Option { return tatest.AllowVacuous() }

// Strict makes any warning fail the matcher, under To and NotTo alike; see [tatest.Strict].
func Strict() Option { return tatest.Strict() }

// WithReport writes the result to a file as an HTML page; see [tatest.WithReport].
func WithReport(path string) Option { return tatest.WithReport(path) }

// WithVCD writes the trace to a file for waveform viewers; see [tatest.WithVCD].
func WithVCD(path string) Option { return tatest.WithVCD(path) }
