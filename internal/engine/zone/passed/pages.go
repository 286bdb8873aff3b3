package passed

import "unsafe"

const pageBits = 9

// Pages is a slice that grows by pages, so that it is never copied and never much too large.
type Pages[T any] struct {
	pages []*[1 << pageBits]T
	count int32
}

// Len returns the number of items.
func (l *Pages[T]) Len() int32 { return l.count }

// At returns an item.
func (l *Pages[T]) At(i int32) *T { return &l.pages[i>>pageBits][i&(1<<pageBits-1)] }

// Add appends an item and returns its index.
func (l *Pages[T]) Add(item T) int32 {
	if int(l.count>>pageBits) == len(l.pages) {
		l.pages = append(l.pages, new([1 << pageBits]T))
	}
	*l.At(l.count) = item
	l.count++
	return l.count - 1
}

// Bytes returns the memory that the items take.
func (l *Pages[T]) Bytes() int64 {
	var item T
	return int64(len(l.pages)) << pageBits * int64(unsafe.Sizeof(item))
}

// arena holds runs of words that stay where they are.
type arena struct {
	pages [][]uint64
	bytes int64
}

type address struct{ page, offset uint32 }

const smallestPage, largestPage = 1 << 8, 1 << 16

func (a *arena) add(words []uint64) address {
	last := len(a.pages) - 1
	if last < 0 || len(a.pages[last])+len(words) > cap(a.pages[last]) {
		size := max(min(max(int(a.bytes/8), smallestPage), largestPage), 4*len(words))
		a.pages = append(a.pages, make([]uint64, 0, size))
		a.bytes += 8 * int64(size)
		last++
	}
	at := address{uint32(last), uint32(len(a.pages[last]))}
	a.pages[last] = append(a.pages[last], words...)
	return at
}

// reset forgets all the words, and keeps the last page for the next ones.
func (a *arena) reset() {
	if len(a.pages) > 0 {
		page := a.pages[len(a.pages)-1][:0]
		clear(a.pages)
		a.pages = append(a.pages[:0], page)
		a.bytes = 8 * int64(cap(page))
	}
}

// from returns the words from an address to the end of its page.
func (a *arena) from(at address) []uint64 { return a.pages[at.page][at.offset:] }
