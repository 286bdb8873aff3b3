package tatest_test

import (
	"testing"

	"github.com/gotatest/go-tatest/tatest"
)

func TestYAMLAsItsStandardSpellsIt(t *testing.T) {
	tatest.Run(t, faultPath("files/capital-booleans.yaml"))
	tatest.Run(t, faultPath("files/yaml-directive.yaml"))
}
