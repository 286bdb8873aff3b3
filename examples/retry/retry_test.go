// Package retry_test is the README's example: a call that is tried three times over a lossy network.
package retry_test

import (
	"os"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/tatest"
)

func TestRetry(t *testing.T) {
	tatest.Run(t, "retry.yaml") // its properties, for every delay and every loss
	NewWithT(t).Expect("retry.yaml").To(Satisfies("G (Client.failed -> Client.tries == 3)"))
}

func TestRetryWithinABound(t *testing.T) {
	g := NewWithT(t)
	g.Expect("retry.yaml").To(Satisfies("G (Client.call -> G[0,2ms) !Client.done)", WithBound(20)))
}

func TestTheReadmeQuotesTheModel(t *testing.T) {
	g := NewWithT(t)
	read := func(path string) string {
		text, err := os.ReadFile(path)
		g.Expect(err).NotTo(HaveOccurred())
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	g.Expect(read("../../README.md")).To(ContainSubstring(read("retry.yaml")))
}
