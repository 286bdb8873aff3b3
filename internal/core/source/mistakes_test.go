package source

import (
	"errors"
	"testing"
)

func TestMistakesComeOnceAndInTheOrderOfTheFile(t *testing.T) {
	var m, later Mistakes
	m.Add(nil)
	if m.Err() != nil {
		t.Fatalf("got %v", m.Err())
	}
	m.Addf(Pos{File: "f", Line: 2}, "second")
	m.Add(ErrReported)
	later.Addf(Pos{File: "f", Line: 2}, "second")
	later.AddAt(Pos{File: "f", Line: 1}, errors.New("first"))
	m.Merge(&later, " (later)")
	if got, want := m.Err().Error(), "f:1: first (later)\nf:2: second"; got != want || m.Count() != 4 {
		t.Errorf("got %q from %d mistakes, want %q from 4", got, m.Count(), want)
	}
}
