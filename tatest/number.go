package tatest

import (
	"math/big"
	"time"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Number is an answer, written as in a model: 3, 0.074 or 27.8s. It is empty if there is none.
type Number string

func numberOf(value exact.Number, isDuration bool) Number {
	if isDuration && value.Sign() == 0 {
		return "0s"
	}
	return Number((&model.Network{Durations: isDuration}).FormatTime(value))
}

// Duration returns n, if it is a duration.
func (n Number) Duration() (time.Duration, bool) {
	d, err := time.ParseDuration(string(n))
	return d, err == nil && n != "0"
}

// Float64 returns n, if it is a number without a unit.
func (n Number) Float64() (float64, bool) {
	r, ok := new(big.Rat).SetString(string(n))
	if !ok {
		return 0, false
	}
	f, _ := r.Float64()
	return f, true
}

// Limit returns the time in Value, for a formula with a ? that holds: no response comes later than
// that for F, or sooner for G. It is empty for any other result, and for one that was read from JSON.
//
// Where Value has no such time in whole nanoseconds, as with "just over 5s", it is the nearest that is safe.
func (r *Result) Limit() Number {
	if r.report == nil || r.report.Result.Limit == nil {
		return ""
	}
	limit, isDuration := r.report.Result.Limit, r.report.Query.Net.Durations
	nano := exact.Ratio(1, int64(time.Second))
	below := limit.Time.Quo(nano).Floor().Mul(nano)
	switch {
	case limit.Relation == verdict.JustOver, isDuration && limit.Relation.IsDeadline() && !below.Equal(limit.Time):
		return numberOf(below.Add(nano), isDuration)
	case isDuration:
		return numberOf(below, true)
	}
	return numberOf(limit.Time, false)
}
