package source

import "testing"

func TestCatchTakesMistakesAndNoOtherPanics(t *testing.T) {
	if err := Catch(func() { Fail(Pos{File: "f"}, "wrong") }); err == nil || err.Error() != "f: wrong" {
		t.Errorf("got %v", err)
	}
	defer func() {
		if r := recover(); r != "a bug" {
			t.Errorf("recovered %v", r)
		}
	}()
	_ = Catch(func() { panic("a bug") })
}
