//go:build (linux || darwin) && (amd64 || arm64) && !nolibz3

package smt

import (
	"sync"

	"github.com/gotatest/go-tatest/internal/engine/memory"
)

// libz3 has one count of memory for the whole process, and its own limit on that count would fail
// whichever query allocates next. So the count is only read, and each change of it is put down to the
// contexts that are at work. If there are several, nobody knows whose it is.

// account is what is known of the memory of one context.
type account struct {
	limit memory.Limit
	alone int64 // the count has grown by this while no other context was at work
	seen  int64 // and by this while it was at work at all
}

// ledger guards all accounts.
var ledger = struct {
	sync.Mutex
	atWork map[*account]bool
	total  int64
}{atWork: map[*account]bool{}}

// settle books the change since the last call. The caller has locked the ledger.
func settle() {
	change := int64(z3.allocated()) - ledger.total
	ledger.total += change
	for a := range ledger.atWork {
		a.seen = max(a.seen+change, 0)
		if change < 0 || len(ledger.atWork) == 1 {
			a.alone = max(a.alone+change, 0)
		}
	}
}

// during keeps the account while its context does some work.
func (a *account) during(work func()) {
	ledger.Lock()
	settle()
	ledger.atWork[a] = true
	ledger.Unlock()

	work()

	ledger.Lock()
	settle()
	delete(ledger.atWork, a)
	ledger.Unlock()
}

// check holds a context to its own limit only by what it has gained alone. Beside other checks that
// may be little, so the share of the process binds it too.
func (a *account) check() error {
	ledger.Lock()
	settle()
	now := *a
	total := ledger.total
	ledger.Unlock()
	if now.limit > 0 && now.alone-emptyZ3 > now.limit.Bytes() {
		return now.limit.Spent()
	}
	const share memory.Limit = 0
	if now.limit.Bytes() > share.Bytes() {
		return nil
	}
	return share.Check(now.seen-emptyZ3, total)
}
