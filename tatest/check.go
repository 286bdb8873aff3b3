// Package tatest checks networks of timed automata against MITL formulas.
//
// Check returns a verdict as data. Run makes a subtest of each property of some models.
// The matchers package has the same for Gomega. Checks can run in parallel.
package tatest

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/shrink"
	"github.com/gotatest/go-tatest/spec"
)

// Check decides whether formula holds at time 0 of every run of net.
//
// A formula can ask for a number, as G (ask -> F[0,?] reply) does for the tightest deadline and
// G (ask -> G[0,?) !reply) for the earliest reply. Result.Value and Result.Limit have the answer.
//
// An error means bad input, or a bug in this module. A budget that runs out is no error, but the
// verdict Unknown.
func Check(ctx context.Context, net *spec.Network, formula string, options ...Option) (*Result, error) {
	return decide(ctx, net, query.Request{Formula: formula}, options)
}

// CheckReach decides whether some run of net reaches a state, such as "P[2].cs && id == 2".
// If one does, the verdict is Holds and the trace shows that run.
func CheckReach(ctx context.Context, net *spec.Network, state string, options ...Option) (*Result, error) {
	return decide(ctx, net, query.Request{Reach: state}, options)
}

// CheckProperty decides one of net's own properties, with the settings that it declares.
func CheckProperty(ctx context.Context, net *spec.Network, name string, options ...Option) (*Result, error) {
	return decide(ctx, net, query.Request{Property: name}, options)
}

func decide(ctx context.Context, net *spec.Network, request query.Request, options []Option) (*Result, error) {
	if net == nil {
		return nil, query.ErrNilNetwork
	}
	c, err := config.New(options)
	if err != nil {
		return nil, err
	}
	result, err := conclude(ctx, net, request, c)
	if err != nil {
		// The page of an earlier pass must not stay. If it cannot be replaced, err still matters more.
		report, _ := NewReport(options...)
		report.Add(nil, err)
		_ = report.Save()
		return nil, err
	}
	return result, result.finish(c)
}

// conclude makes a check, and writes no files.
func conclude(ctx context.Context, net *spec.Network, request query.Request, c *config.Config) (*Result, error) {
	start := time.Now()
	ctx, cancel := c.Budget(ctx)
	defer cancel()
	request.Settings = c.Settings
	request.Slots = query.Slots{}
	p, err := net.Compile(request)
	if err != nil {
		return nil, err
	}
	method := c.Method()
	if p.Bound > 0 || p.Sampling != nil || c.Solver != "" {
		method.Solver, err = c.FindSolver(ctx)
		if err != nil {
			return nil, err
		}
	}
	conclusion, err := check.Promptly(ctx, p, method)
	for err == nil && request.Slots.Grow(conclusion.FullLink()) {
		p, err = net.Compile(request)
		if err != nil {
			return nil, err
		}
		conclusion, err = check.Promptly(ctx, p, method)
	}
	if err != nil {
		return nil, placed(err)
	}
	if conclusion.Trace != nil && !c.VerdictOnly {
		conclusion.Trace = shrink.Trace(ctx, conclusion)
	}
	result := newResult(p, conclusion, rerun(p, request, c))
	result.Property = request.Property
	for _, property := range net.Properties {
		if property.Name == request.Property && request.Property != "" {
			result.Expected = cmp.Or(property.Expect, Holds)
		}
	}
	result.Seconds = time.Since(start).Seconds()
	return result, nil
}

// placed makes a spec.Error of a mistake that only the check comes across, such as a formula that
// needs too many clocks.
func placed(err error) error {
	var mistake *source.Error
	if !errors.As(err, &mistake) || mistake.Error() != err.Error() || errors.As(err, new(*spec.Error)) {
		return err
	}
	pos := mistake.Pos
	return &spec.Error{File: pos.File, Line: pos.Line, Column: pos.Column, Path: pos.Path, Message: mistake.Message}
}
