package exact_test

import (
	"math"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

func TestArithmeticIsExact(t *testing.T) {
	huge := exact.Int(math.MaxInt64)
	for _, c := range []struct {
		got  exact.Number
		want string
	}{
		{huge.Add(huge), "18446744073709551614"},
		{exact.Int(1 << 61).Add(exact.Int(1 << 61)).Add(exact.Int(1 << 62)), "9223372036854775808"},
		{exact.Int(math.MinInt64).Neg(), "9223372036854775808"},
		{exact.Ratio(1, 3).Add(exact.Ratio(2, 3)), "1"},
		{exact.Ratio(-1, 2).Floor(), "-1"},
		{exact.GCD(exact.Ratio(3, 2), exact.Ratio(1, 3)), "1/6"},
		{exact.GCD(exact.Number{}, exact.Int(-4)), "4"},
	} {
		if c.got.String() != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{"010": "10", "010/4": "2.5", "1/3": "1/3", "-0.25": "-0.25", "1/0": "", "1e9": "", "1/2/3": "", "": ""} {
		if n, ok := exact.Parse(text); ok != (want != "") || ok && n.Decimal() != want {
			t.Errorf("%q: got %s, %t; want %q", text, n.Decimal(), ok, want)
		}
	}
}
