package check

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/monitor/drive"
)

// Drive decides whether some code keeps to its model on the runs that it is put through. If the
// outcome's failure has a query, the result is about that. An error is bad input.
func Drive(ctx context.Context, test drive.Test, runs drive.Options, options Options) (drive.Outcome, verdict.Result, error) {
	runs.Conform = options.conformance()
	outcome, err := drive.Run(ctx, test, runs)
	result := verdict.Result{Kind: verdict.Holds, Method: verdict.Conformance}
	covered := outcome.Coverage
	isFilledIn := func(a model.Automaton) bool { return slices.Contains(covered.Values, a.Name) }
	switch failure := outcome.Failure; {
	case failure != nil:
		result.Kind = verdict.Violated
		result.Evidence = failure.Evidence
		if slices.Contains(test.Properties, failure.Query) {
			result.Method = verdict.Recording
			result.Remark = "the run below is the one of the model that explains what the code did"
		}
		if result.Trace != nil && result.Trace.Fault != nil {
			result.Kind = verdict.Fault
		}
	case covered.Actions == 0:
		result.Kind = verdict.Vacuous
		result.Reason = verdict.NoAction{}
	case len(covered.Recorded) == 0 && slices.ContainsFunc(test.Model.Net.Automata, isFilledIn) && !options.AllowVacuous:
		result.Kind = verdict.Vacuous
		result.Reason = verdict.NothingRecorded{}
	}
	result.FilledIn = verdict.FilledIn{Events: covered.Events, Values: covered.Values}
	return outcome, result, err
}
