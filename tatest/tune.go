package tatest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/check/bisect"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

// Tuning is where a verdict changes as a constant does. It speaks only of the values in Trials, since
// nothing makes a model monotonic. Its JSON form is what `tatest tune --json` prints.
type Tuning struct {
	Constant string `json:"constant"`

	// Holds and Violated are the values with those verdicts that lie closest together. If both ends of
	// the range have one verdict, both are empty.
	Holds    Number `json:"holds,omitempty"`
	Violated Number `json:"violated,omitempty"`
	// Found says that they are neighbours in the range.
	Found bool `json:"found"`
	// Undecided is the value that ended the search by being vacuous, a fault or unknown, or nil.
	Undecided *Trial `json:"undecided,omitempty"`

	Reason string  `json:"reason"` // all that, in words
	Trials []Trial `json:"trials"` // in the order in which they were made

	File     string   `json:"file"`
	Property string   `json:"property"`
	Formula  string   `json:"formula"`
	Seconds  float64  `json:"seconds"`
	Warnings []string `json:"warnings,omitempty"` // of the check at Holds, or else of Result

	// Result explains Undecided, or else Violated, or else the end of the range. WithReport and WithVCD draw it.
	Result *Result `json:"-"`
}

// Trial is the check of one value.
type Trial struct {
	Value   Number  `json:"value"`
	Verdict Verdict `json:"verdict"`
	Bound   int     `json:"bound,omitempty"` // as in Result
	Seconds float64 `json:"seconds"`
}

// Tune finds two neighbouring values of a constant between which a formula goes from holding to being
// violated, in either direction. It checks both ends of the range, and then bisects. The options apply
// to each check, the timeout too.
//
// An error means bad input, perhaps only with one of the values. Under Strict it can wrap ErrWarning,
// and then comes with the Tuning.
func Tune(ctx context.Context, net *spec.Network, formula string, vary Range, options ...Option) (*Tuning, error) {
	return tune(ctx, net, query.Request{Formula: formula}, vary, options)
}

// TuneProperty is Tune for one of net's own properties, whatever verdict that expects.
func TuneProperty(ctx context.Context, net *spec.Network, name string, vary Range, options ...Option) (*Tuning, error) {
	return tune(ctx, net, query.Request{Property: name}, vary, options)
}

// WithTrials has Tune report each value as soon as it is checked.
func WithTrials(report func(Trial)) Option {
	return func(c *settings) {
		if report == nil {
			c.Reject(errors.New("WithTrials was given nil; leave the option out"))
		}
		c.onTrial = report
	}
}

// tuner is a Tuning in progress.
type tuner struct {
	Tuning
	ctx     context.Context
	net     *spec.Network
	request query.Request
	config  *config.Config
	values  values
	onTrial func(Trial)
}

// tried is a value with its result, which has no explanation yet.
type tried struct {
	index int64
	Trial
	result *Result
}

func tune(ctx context.Context, net *spec.Network, request query.Request, vary Range, options []Option) (*Tuning, error) {
	start := time.Now()
	t, err := newTuner(ctx, net, request, vary, options)
	if err != nil {
		return nil, err
	}
	shown, err := t.search()
	if err != nil {
		return nil, err
	}
	t.Result = shown.result
	if shown.Verdict == Violated || shown.Verdict == Vacuous || shown.Verdict == Fault {
		t.config.VerdictOnly = false
		t.Result, err = t.check(shown.index)
		if err != nil {
			return nil, err
		}
	}
	t.Result.Expected = Holds
	t.File = t.Result.File
	t.Formula = t.Result.Formula
	if t.Holds == "" {
		t.Warnings = t.Result.Warnings
	}
	t.Seconds = time.Since(start).Seconds()
	err = t.Result.Save(t.config.Report, t.config.VCD)
	if err == nil && t.config.Strict && len(t.Warnings) > 0 {
		err = fmt.Errorf("%w:\n%s", ErrWarning, strings.Join(t.Warnings, "\n"))
	}
	return &t.Tuning, err
}

func newTuner(ctx context.Context, net *spec.Network, request query.Request, vary Range, options []Option) (*tuner, error) {
	t := &tuner{Tuning: Tuning{Constant: vary.constant, Property: request.Property}, ctx: ctx, net: net, request: request}
	if net == nil {
		return nil, query.ErrNilNetwork
	}
	var err error
	t.config, err = config.New(append(slices.Clip(options), func(s *settings) { t.onTrial = s.onTrial }))
	if err != nil {
		return nil, err
	}
	if _, isSet := t.config.Settings.Constants[vary.constant]; isSet {
		return nil, fmt.Errorf("%s is both set and varied; keep one of the two", vary.constant)
	}
	t.config.VerdictOnly = true
	t.values, err = vary.values()
	return t, err
}

// search fills in the values and the reason, and returns the trial that is worth explaining.
func (t *tuner) search() (tried, error) {
	low, err := t.try(0)
	if err != nil {
		return low, err
	}
	high, err := t.try(t.values.last)
	if err != nil {
		return high, err
	}
	if decides(low.Verdict) && low.Verdict == high.Verdict {
		t.Reason = fmt.Sprintf("It %s at both ends of the range, with %s and with %s. The values between were not checked.",
			t.verb(high), t.setting(low), t.setting(high))
		return high, nil
	}
	for _, end := range []tried{low, high} {
		if !decides(end.Verdict) {
			return t.stopAt(end, low, high), nil
		}
	}
	search := bisect.Between(low.index, high.index)
	search.Note(low.index, false, low.cost())
	search.Note(high.index, true, high.cost())
	for !search.Done() {
		next, err := t.try(search.Next())
		switch {
		case err != nil:
			return next, err
		case !decides(next.Verdict):
			return t.stopAt(next, low, high), nil
		case next.Verdict == high.Verdict:
			high = next
		default:
			low = next
		}
		search.Note(next.index, next.Verdict == high.Verdict, next.cost())
	}
	t.Found = true
	t.Reason = fmt.Sprintf("%s That rests on %d checks; the other values may go either way.", t.claim(low, high), len(t.Trials))
	if low.Verdict == Violated {
		return low, nil
	}
	return high, nil
}

func decides(v Verdict) bool { return v == Holds || v == Violated }

func (t tried) cost() int { return t.result.report.Result.Zones }

// stopAt ends the search at a value that is on neither side.
func (t *tuner) stopAt(undecided, low, high tried) tried {
	t.Undecided = &undecided.Trial
	t.Reason = fmt.Sprintf("With %s the verdict is %s, which counts for neither side, so the search stopped. %s",
		t.setting(undecided), undecided.Verdict, t.claim(low, high))
	return undecided
}

// claim records what two trials have shown, and says it.
func (t *tuner) claim(low, high tried) string {
	var clauses []string
	for _, trial := range []tried{low, high} {
		switch trial.Verdict {
		case Holds:
			t.Holds = trial.Value
			t.Warnings = trial.result.Warnings
		case Violated:
			t.Violated = trial.Value
		default:
			continue
		}
		clauses = append(clauses, t.verb(trial)+" with "+t.setting(trial))
	}
	if len(clauses) == 0 {
		return "Neither end of the range is decided."
	}
	return "It " + strings.Join(clauses, ", and ") + "."
}

func (t *tuner) verb(trial tried) string {
	switch {
	case trial.Verdict == Violated:
		return "is violated"
	case trial.Bound > 0:
		return fmt.Sprintf("holds within %d steps", trial.Bound)
	}
	return "holds"
}

func (t *tuner) setting(trial tried) string { return t.Constant + "=" + string(trial.Value) }

func (t *tuner) try(index int64) (tried, error) {
	result, err := t.check(index)
	if err != nil {
		return tried{}, err
	}
	value, _ := t.values.at(index)
	trial := Trial{Value: value, Verdict: result.Verdict, Bound: result.Bound, Seconds: result.Seconds}
	t.Trials = append(t.Trials, trial)
	if t.onTrial != nil {
		t.onTrial(trial)
	}
	return tried{index, trial, result}, nil
}

func (t *tuner) check(index int64) (*Result, error) {
	value, expression := t.values.at(index)
	c := *t.config
	c.Settings.Constants = map[string]string{t.Constant: expression}
	maps.Copy(c.Settings.Constants, t.config.Settings.Constants)
	result, err := conclude(t.ctx, t.net, t.request, &c)
	if err != nil {
		return nil, fmt.Errorf("with %s=%s: %w", t.Constant, value, err)
	}
	return result, nil
}

// String gives the reason, and then the explanation of the result, unless that is a plain pass.
func (t *Tuning) String() string {
	text := fmt.Sprintf("%s: %s", cmp.Or(t.Property, t.Formula), t.Reason)
	if t.Result == nil || t.Result.Verdict == Holds {
		return text
	}
	value := t.Trials[len(t.Trials)-1].Value
	if t.Undecided != nil {
		value = t.Undecided.Value
	} else if t.Found {
		value = t.Violated
	}
	return fmt.Sprintf("%s\n\nWith %s=%s:\n%s", text, t.Constant, value, t.Result)
}

// GomegaString keeps Gomega from printing every field.
func (t *Tuning) GomegaString() string { return t.Reason }
