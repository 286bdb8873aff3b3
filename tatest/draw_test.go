package tatest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/tatest"
)

func TestASelectOverBooleansIsDrawn(t *testing.T) {
	const text = "bool v; process P() { state a; init a; trans a -> a { select c : bool; assign v = c; }; } system P;"
	path := filepath.Join(t.TempDir(), "select.xta")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	net, err := tatest.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	drawing, err := tatest.Draw(net)
	if err != nil {
		t.Fatal(err)
	}
	if got := drawing.Mermaid(); !strings.Contains(got, "for c in bool") {
		t.Errorf("the select is missing from\n%s", got)
	}
}
