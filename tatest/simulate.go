package tatest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/semantics/simulate"
	"github.com/gotatest/go-tatest/spec"
)

// Simulation is one random run of a model. It shows what the model can do, and proves nothing.
type Simulation struct {
	Trace *Trace
	// Complete is false if the run ends before it has its steps: in a fault, because nothing can move,
	// or because the time budget ran out.
	Complete bool
	Reason   string // how it ends

	report report.Simulation
}

const maxSimulatedSteps = 10_000

// Simulate makes a run of so many steps, with random moves, delays and signals. The same seed
// (WithSeed) gives the same run. It needs no properties, and pays no heed to assumptions and liveness.
func Simulate(ctx context.Context, net *spec.Network, steps int, options ...Option) (*Simulation, error) {
	c, err := config.New(options)
	if err != nil {
		return nil, err
	}
	if steps < 1 || steps > maxSimulatedSteps {
		return nil, fmt.Errorf("the number of steps is %d; give one from 1 to %d", steps, maxSimulatedSteps)
	}
	ctx, cancel := c.Budget(ctx)
	defer cancel()
	told := report.Simulation{Seed: c.Drive.Seed}
	for slots := (query.Slots{}); ; {
		told.Query, err = compileAlone(net, c.Settings, slots)
		if err != nil {
			return nil, err
		}
		told.Run, err = simulate.Walk(ctx, told.Query.Net, steps, rand.New(rand.NewPCG(uint64(told.Seed), 0)).IntN)
		if err != nil {
			return nil, err
		}
		if fault := told.Run.Trace.Fault; fault == nil || !slots.Grow(fault.Full) {
			break
		}
	}
	line := newCommandLine("simulate", told.Query)
	line.flag("seed", strconv.FormatInt(told.Seed, 10))
	line.flag("steps", strconv.Itoa(steps))
	line.modelFlags(c.Settings)
	told.Rerun = line.String()
	s := &Simulation{Trace: newTrace(told.Run.Trace), Complete: told.Run.Ending == simulate.Complete, Reason: told.Summary(), report: told}
	return s, errors.Join(writeFile(c.Report, s.WriteHTML), writeFile(c.VCD, told.VCD))
}

// String shows the whole run, in the way that a failure is shown.
func (s *Simulation) String() string {
	if s.report.Query == nil {
		return s.Reason
	}
	return s.report.Text()
}

// WriteHTML writes one self-contained page with the run to step through, and the model.
func (s *Simulation) WriteHTML(w io.Writer) error {
	if s.report.Query == nil {
		return errors.New("only a simulation that Simulate returned can be drawn")
	}
	return s.report.HTML(w)
}
