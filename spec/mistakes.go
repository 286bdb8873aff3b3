package spec

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/lower"
)

// maxMistakes is how many mistakes are reported at once.
const maxMistakes = 20

// mistakes gathers what is wrong with a network, each thing once.
type mistakes struct {
	list    []*source.Error
	seen    map[source.Error]bool
	count   int    // of all that were offered, repeats included
	context string // ends the message of each new one
}

// add records err unless it is nil, and reports whether it was nil.
func (m *mistakes) add(err error) (ok bool) {
	if err == nil {
		return true
	}
	m.count++
	if errors.Is(err, lower.ErrReported) || m.full() {
		return false
	}
	placed, ok := err.(*source.Error)
	if !ok {
		placed = &source.Error{Message: err.Error()}
	}
	if m.seen == nil {
		m.seen = map[source.Error]bool{}
	}
	if !m.seen[*placed] {
		m.seen[*placed] = true
		m.list = append(m.list, &source.Error{Pos: placed.Pos, Message: placed.Message + m.context})
	}
	return false
}

// addAt is add for an error that has no place of its own.
func (m *mistakes) addAt(pos source.Pos, err error) (ok bool) {
	return err == nil || m.add(&source.Error{Pos: pos, Message: err.Error()})
}

func (m *mistakes) addf(pos source.Pos, format string, args ...any) {
	m.add(source.Errorf(pos, format, args...))
}

func (m *mistakes) full() bool { return len(m.list) > maxMistakes }

// err returns the mistakes in the order of the file, or nil.
func (m *mistakes) err() error {
	if m.count > 0 && len(m.list) == 0 {
		return lower.ErrReported
	}
	list := slices.Clone(m.list[:min(len(m.list), maxMistakes)])
	sortByPlace(list)
	var all []error
	for _, mistake := range list {
		all = append(all, mistake)
	}
	if m.full() {
		all = append(all, source.Errorf(source.Pos{File: list[0].Pos.File}, "there are more mistakes; mend these %d first", maxMistakes))
	}
	return errors.Join(all...)
}

func sortByPlace(list []*source.Error) {
	slices.SortStableFunc(list, func(a, b *source.Error) int {
		if a.Pos.Line == 0 && b.Pos.Line == 0 {
			return 0
		}
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
}
