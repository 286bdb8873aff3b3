package mitl_test

import (
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

func TestTriggersDoNotDependOnSpelling(t *testing.T) {
	for formula, want := range map[string]string{
		"G (a -> F b)":                              "F a",
		"G (!a || F b)":                             "F a",
		"G !(a && G !b)":                            "F a",
		"!F (a && G !b)":                            "F a",
		"G (!a || !c || F b)":                       "F (a && c)",
		"G (c -> (a -> F b))":                       "F c; F (c && a)",
		"G F c -> G[1,2] (a -> b)":                  "G F c; G F c && F[1,2] a",
		"G a -> F b":                                "G a",
		"G (c -> H[0,1] (a -> b))":                  "F c; F (c && O[0,1] a)",
		"G (a -> b) || G (c -> b)":                  "F a; F c",
		"forall (i in 1..2) i == 1 || G (a -> b)":   "F a",
		"G forall (i in 1..2) (i == 1 && F a -> b)": "F (1 == 1 && F a)",
		"G !a":              "",
		"G !(a && b)":       "",
		"G (a -> false)":    "",
		"G (a -> b) -> G c": "G (a -> b)",
		"a || F b":          "",
	} {
		var witnesses []string
		for _, d := range fixture.Compile(t, "signals: [a, b, c]", formula).Question.Formula.Demands() {
			if d.Role == mitl.Trigger {
				witnesses = append(witnesses, d.Witness(d.Formula).String())
			}
		}
		if got := strings.Join(witnesses, "; "); got != want {
			t.Errorf("%s demands %q, want %q", formula, got, want)
		}
	}
}
