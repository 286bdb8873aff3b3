// Package ginkgosuite turns the properties of model files into Ginkgo specs.
package ginkgosuite

import (
	"cmp"
	"fmt"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// DescribeModels declares a container for each file that a pattern matches, with an It for each of
// its properties. Use it as you would Describe:
//
//	var _ = ginkgosuite.DescribeModels("models/*.yaml")
//
// Each spec is located at its property's line in the model, stops when Ginkgo interrupts it, and
// adds the report entries "verdict", "engine" and "time", any "value", and one for each "warning".
// A file that does not load, or a pattern with nothing to check, makes a spec that fails.
//
// WithReport gets one page with all the specs that name its file, failures first. So that they can
// share it, they are Serial.
func DescribeModels(pattern string, options ...tatest.Option) bool {
	caller := types.NewCodeLocation(1)
	s, decorators := newSuite(options)
	// Ginkgo runs this body inside the test, so go test sees which files it reads, and caches no stale pass.
	return ginkgo.Describe(pattern, caller, decorators, func() {
		paths, err := tatest.Glob(pattern)
		if err != nil {
			s.itFails(err, caller)
		}
		for _, path := range paths {
			s.describeModel(path)
		}
	})
}

// suite is what the specs of one pattern share.
type suite struct {
	options []tatest.Option
	report  *tatest.Report
}

type files struct{ page, waveform string }

// reports needs no lock, since Ginkgo builds its one tree of specs on one goroutine.
var reports = map[files]*tatest.Report{}

func newSuite(options []tatest.Option) (s suite, decorators []any) {
	c, _ := config.New(options) // each spec reports a mistake in them
	named := files{c.Report, c.VCD}
	s.report, s.options = tatest.NewReport(options...)
	s.options = append(s.options, tatest.Sharing())
	if named == (files{}) {
		return s, nil
	}
	s.report = cmp.Or(reports[named], s.report)
	reports[named] = s.report
	return s, []any{ginkgo.Serial}
}

// record fails the spec if there is an error. It writes the files each time, since any spec may be the last.
func (s suite) record(result *tatest.Result, err error) {
	s.report.Add(result, err)
	err = cmp.Or(err, s.report.Save())
	if err != nil {
		ginkgo.Fail(err.Error())
	}
}

func (s suite) describeModel(path string) {
	top := types.CodeLocation{FileName: path, LineNumber: 1}
	ginkgo.Describe(path, top, func() {
		net, err := tatest.Load(path, s.options...)
		if err == nil {
			_, err = net.PropertyNames()
		}
		if err != nil {
			s.itFails(err, top)
			return
		}
		for _, property := range net.Properties {
			s.itChecks(net, property)
		}
	})
}

func (s suite) itFails(err error, place types.CodeLocation) {
	ginkgo.It("loads", place, func() { s.record(nil, err) })
}

func (s suite) itChecks(net *spec.Network, property spec.Property) {
	file, line := property.Position()
	ginkgo.It(property.Name, types.CodeLocation{FileName: file, LineNumber: line}, func(ctx ginkgo.SpecContext) {
		result, err := tatest.CheckProperty(ctx, net, property.Name, s.options...)
		s.record(result, err)
		quiet := ginkgo.ReportEntryVisibilityFailureOrVerbose
		ginkgo.AddReportEntry("verdict", string(result.Verdict), quiet)
		ginkgo.AddReportEntry("engine", result.Engine, quiet)
		ginkgo.AddReportEntry("time", fmt.Sprint(time.Duration(result.Seconds*float64(time.Second)).Round(time.Microsecond)), quiet)
		if result.Value != "" {
			ginkgo.AddReportEntry("value", result.Value)
		}
		if result.Verdict != result.Expected {
			ginkgo.Fail(result.String())
		}
		for _, warning := range result.Warnings {
			ginkgo.AddReportEntry("warning", warning)
		}
	})
}
