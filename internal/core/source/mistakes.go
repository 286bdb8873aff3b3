package source

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// MaxMistakes is how many mistakes are reported at once.
const MaxMistakes = 20

// ErrReported stands for a mistake that only follows from an earlier one.
var ErrReported = errors.New("this follows from an earlier mistake")

// Mistakes gathers what is wrong with an input, each thing once. The zero value is empty.
type Mistakes struct {
	list  []*Error
	seen  map[Error]bool
	count int
}

// Add records err, unless it is nil.
func (m *Mistakes) Add(err error) {
	if err == nil {
		return
	}
	if errors.Is(err, ErrReported) {
		m.count++
		return
	}
	var mistake *Error
	if !errors.As(err, &mistake) {
		mistake = &Error{Message: err.Error()}
	}
	m.add(*mistake, "")
}

// AddAt is Add for an error that has no place of its own.
func (m *Mistakes) AddAt(pos Pos, err error) {
	if err != nil {
		m.add(Error{pos, err.Error()}, "")
	}
}

// Addf records a mistake at pos.
func (m *Mistakes) Addf(pos Pos, format string, args ...any) { m.Add(Errorf(pos, format, args...)) }

// Merge records the mistakes of other that are new to m, and ends their messages with context.
func (m *Mistakes) Merge(other *Mistakes, context string) {
	for _, mistake := range other.list {
		m.add(*mistake, context)
	}
}

func (m *Mistakes) add(mistake Error, context string) {
	m.count++
	if m.Full() || m.seen[mistake] {
		return
	}
	if m.seen == nil {
		m.seen = map[Error]bool{}
	}
	m.seen[mistake] = true
	m.list = append(m.list, &Error{mistake.Pos, mistake.Message + context})
}

// Count returns how many mistakes were added, repeats included. If it grows, a step has failed.
func (m *Mistakes) Count() int { return m.count }

// Full reports whether there are more mistakes than will be shown, so that a reader can stop.
func (m *Mistakes) Full() bool { return len(m.list) > MaxMistakes }

// Err returns the mistakes in the order of the file, or nil.
func (m *Mistakes) Err() error {
	if m.count > 0 && len(m.list) == 0 {
		return ErrReported
	}
	list := slices.Clone(m.list[:min(len(m.list), MaxMistakes)])
	Sort(list)
	var all []error
	for _, mistake := range list {
		all = append(all, mistake)
	}
	if m.Full() {
		all = append(all, Errorf(Pos{File: list[0].Pos.File}, "there are more mistakes; mend these %d first", MaxMistakes))
	}
	return errors.Join(all...)
}

// Sort puts mistakes or warnings in the order of their file. Those about Go values keep theirs.
func Sort(list []*Error) {
	slices.SortStableFunc(list, func(a, b *Error) int {
		first, second := sortKey(a.Pos), sortKey(b.Pos)
		return cmp.Or(cmp.Compare(first.Line, second.Line), cmp.Compare(first.Column, second.Column))
	})
}

// sortKey ignores the lines of Go files, since a model may be spread over several, and only some
// of its places are found.
func sortKey(pos Pos) Pos {
	if pos.Line == 0 || strings.HasSuffix(pos.File, ".go") {
		return Pos{}
	}
	return pos
}
