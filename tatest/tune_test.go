package tatest_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

func TestTune(t *testing.T) {
	const inTime = "G (S.ask -> F[0,10ms] S.reply)"
	slow := server("x <= T", "true") + "constants: {T: 1ms}"
	plain := server("x <= T/4", "true") + "constants: {T: 4.0}"
	// With T from 4 to 6, the trigger never comes.
	gap := strings.Replace(plain, "do: x = 0", "guard: T < 4 || T > 6, do: x = 0", 1)
	const soon = "G (S.ask -> F[0,1.25] S.reply)"
	ms := time.Millisecond
	for _, c := range []struct {
		name, model, formula string
		vary                 tatest.Range
		holds, violated      tatest.Number
		undecided            tatest.Verdict
		says                 string
	}{
		{"durations", slow, inTime, tatest.Vary("T", ms, time.Second, ms), "10ms", "11ms", "", "It holds with T=10ms, and is violated with T=11ms."},
		{"from 0", slow, inTime, tatest.Vary("T", "0", "1s", "1ms"), "10ms", "11ms", "", "With T=11ms:\n"},
		{"falling", slow, inTime, tatest.Vary("T", 20*ms, ms, 3*ms), "8ms", "11ms", "", ""},
		{"a short last step", slow, inTime, tatest.Vary("T", 2*ms, 11*ms, 4*ms), "10ms", "11ms", "", ""},
		{"holds at both ends", slow, inTime, tatest.Vary("T", ms, 3*ms, ms), "", "", "", "holds at both ends"},
		{"holds above", server("x <= 5", "true") + "constants: {T: 1}", "G (S.ask -> F[0,T] S.reply)", tatest.Vary("T", 1, 100, 1), "5", "4", "", ""},
		{"decimals stay exact", plain, soon, tatest.Vary("T", 1, 9, 0.1), "5", "5.1", "", ""},
		{"violated at both ends", slow, inTime, tatest.Vary("T", 11*ms, 20*ms, ms), "", "", "", "is violated at both ends"},
		{"vacuous inside", gap, soon, tatest.Vary("T", 1.0, 9, 1), "1", "9", tatest.Vacuous, "With T=5 the verdict is vacuous"},
		{"vacuous at an end", gap, soon, tatest.Vary("T", 5.0, 9, 1), "", "9", tatest.Vacuous, "never comes"},
		{"a fault", strings.Replace(counting, "n < 40", "n < T", 1) + "constants: {T: 1}", "G n >= 0", tatest.Vary("T", 1, 41, 1), "1", "", tatest.Fault, "fault"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var heard []tatest.Trial
			got, err := tatest.Tune(t.Context(), modelOf(t, c.model), c.formula, c.vary, tatest.WithTrials(func(trial tatest.Trial) { heard = append(heard, trial) }))
			if err != nil {
				t.Fatal(err)
			}
			var undecided tatest.Verdict
			if got.Undecided != nil {
				undecided = got.Undecided.Verdict
			}
			found := c.holds != "" && c.undecided == ""
			if got.Holds != c.holds || got.Violated != c.violated || got.Found != found || undecided != c.undecided || !strings.Contains(got.String(), c.says) {
				t.Errorf("got %q and %q, found %t, %s:\n%s", got.Holds, got.Violated, got.Found, undecided, got)
			}
			if !slices.Equal(heard, got.Trials) {
				t.Errorf("heard of %v, but the trials are %v", heard, got.Trials)
			}
			for verdict, claimed := range map[tatest.Verdict]tatest.Number{tatest.Holds: got.Holds, tatest.Violated: got.Violated} {
				if claimed != "" && !slices.ContainsFunc(heard, func(trial tatest.Trial) bool { return trial.Value == claimed && trial.Verdict == verdict }) {
					t.Errorf("%s is claimed for %s, but the trials are %v", verdict, claimed, heard)
				}
			}
		})
	}
}

func TestTuneRefusesBadRanges(t *testing.T) {
	net := modelOf(t, server("x <= T", "true")+"constants: {T: 1ms}")
	for want, vary := range map[string]tatest.Range{
		"no constant is named":      {},
		`no constant "U"`:           tatest.Vary("U", 1, 2, 1),
		"the step must be above 0":  tatest.Vary("T", 1, 2, 0),
		"both ends are the same":    tatest.Vary("T", 1, 1, 1),
		"1 has no unit":             tatest.Vary("T", "1ms", "2ms", "1"),
		"the start of the range is": tatest.Vary("T", false, true, true),
		"use a longer step":         tatest.Vary("T", 0, 1e9, 1e-9),
	} {
		if _, err := tatest.Tune(t.Context(), net, "G true", vary); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", vary, err, want)
		}
	}
	if _, err := tatest.Tune(t.Context(), net, "G true", tatest.Vary("T", 1, 2, 1), tatest.WithConstant("T", 1)); err == nil {
		t.Error("a constant can be both set and varied")
	}
}

func TestAWarningFailsAStrictTuning(t *testing.T) {
	net := modelOf(t, server("x <= 5", "true")+"constants: {T: 1}")
	got, err := tatest.Tune(t.Context(), net, "S.idle && T < 3", tatest.Vary("T", 1, 5, 1), tatest.Strict())
	if !errors.Is(err, tatest.ErrWarning) || got.Holds != "2" {
		t.Errorf("got %v and %v", got, err)
	}
}
