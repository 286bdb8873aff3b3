package model

import (
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// FormatTime writes a time in the style of the network's own bounds.
func (n *Network) FormatTime(t exact.Number) string {
	if !n.Durations || t.Sign() == 0 {
		return t.Decimal()
	}
	if nanoseconds, whole := t.Mul(exact.Int(int64(time.Second))).Int64(); whole {
		return time.Duration(nanoseconds).String()
	}
	return t.Decimal() + "s"
}
