// Package ginkgosuite turns the properties of model files into Ginkgo specs.
package ginkgosuite

import (
	"fmt"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// DescribeModels declares a container for each file that a pattern matches, with an It for each of
// its properties. Use it as you would Describe:
//
//	var _ = ginkgosuite.DescribeModels("models/*.yaml")
//
// Each spec is located at its property's line in the model, stops when Ginkgo interrupts it, and
// adds the report entries "verdict", "engine" and "time", and one for each "warning". A file that does not load, or a pattern
// with nothing to check, makes a spec that fails.
func DescribeModels(pattern string, options ...tatest.Option) bool {
	caller := types.NewCodeLocation(1)
	// Ginkgo runs this body inside the test, so go test sees which files it reads, and caches no stale pass.
	return ginkgo.Describe(pattern, caller, func() {
		paths, err := tatest.Glob(pattern)
		if err != nil {
			itFails(err, caller)
		}
		for _, path := range paths {
			describeModel(path, options)
		}
	})
}

func describeModel(path string, options []tatest.Option) {
	top := types.CodeLocation{FileName: path, LineNumber: 1}
	ginkgo.Describe(path, top, func() {
		net, err := tatest.Load(path, options...)
		if err == nil {
			_, err = net.PropertyNames()
		}
		if err != nil {
			itFails(err, top)
			return
		}
		for _, property := range net.Properties {
			itChecks(net, property, options)
		}
	})
}

func itFails(err error, place types.CodeLocation) {
	ginkgo.It("loads", place, func() { ginkgo.Fail(err.Error()) })
}

func itChecks(net *spec.Network, property spec.Property, options []tatest.Option) {
	file, line := property.Position()
	ginkgo.It(property.Name, types.CodeLocation{FileName: file, LineNumber: line}, func(ctx ginkgo.SpecContext) {
		result, err := tatest.CheckProperty(ctx, net, property.Name, options...)
		if err != nil {
			ginkgo.Fail(err.Error())
		}
		quiet := ginkgo.ReportEntryVisibilityFailureOrVerbose
		ginkgo.AddReportEntry("verdict", string(result.Verdict), quiet)
		ginkgo.AddReportEntry("engine", result.Engine, quiet)
		ginkgo.AddReportEntry("time", fmt.Sprint(time.Duration(result.Seconds*float64(time.Second)).Round(time.Microsecond)), quiet)
		if result.Verdict != result.Expected {
			ginkgo.Fail(result.String())
		}
		for _, warning := range result.Warnings {
			ginkgo.AddReportEntry("warning", warning)
		}
	})
}
