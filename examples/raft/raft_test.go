// Package raft_test checks the election of Raft, over a network that delays and loses messages.
package raft_test

import (
	"testing"

	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestProperties(t *testing.T) { tatest.Run(t, "raft.yaml", tatest.Strict()) }

// A node that forgets its vote can vote twice. Change NotTo into To, and the failure shows every message.
func TestAVoteMustSurviveARestart(t *testing.T) {
	g := NewWithT(t)
	net, err := spec.Load("raft.yaml", spec.Set("FORGET", true), spec.Set("TERMS", 1))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(net).NotTo(Satisfies("G count (j in 1..N) Node[j].leader <= 1"))
}
