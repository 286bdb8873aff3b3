//go:build (linux || darwin) && (amd64 || arm64)

package smt

import (
	"context"
	"sync"
	"time"

	"github.com/ebitengine/purego"
)

var libraryNames = []string{
	"libz3.so.4", "libz3.so", "libz3.so.4.15", "libz3.so.4.14", "libz3.so.4.13", "libz3.so.4.12",
	"libz3.dylib", "/opt/homebrew/lib/libz3.dylib", "/usr/local/lib/libz3.dylib",
}

// z3 is the part of Z3's C interface that runs SMT-LIB text.
var z3 struct {
	makeConfig      func() uintptr
	deleteConfig    func(config uintptr)
	makeContext     func(config uintptr) uintptr
	deleteContext   func(context uintptr)
	setErrorHandler func(context, handler uintptr)
	evaluate        func(context uintptr, commands string) string
	interrupt       func(context uintptr)
}

var hasLibrary = sync.OnceValue(func() bool {
	for _, name := range libraryNames {
		if handle, err := purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL); err == nil && bind(handle) {
			return true
		}
	}
	return false
})

func bind(handle uintptr) bool {
	for name, function := range map[string]any{
		"Z3_mk_config": &z3.makeConfig, "Z3_del_config": &z3.deleteConfig,
		"Z3_mk_context": &z3.makeContext, "Z3_del_context": &z3.deleteContext,
		"Z3_set_error_handler": &z3.setErrorHandler, "Z3_eval_smtlib2_string": &z3.evaluate, "Z3_interrupt": &z3.interrupt,
		"sigaction": &sigaction, // of the C library, which libz3 has loaded
	} {
		address, err := purego.Dlsym(handle, name)
		if err != nil {
			return false
		}
		purego.RegisterFunc(function, address)
	}
	return true
}

// library is a context of libz3.
type library uintptr

// creating guards Z3's set-up of its global tables, which is not safe from several threads.
var creating sync.Mutex

func openLibrary() link {
	creating.Lock()
	defer creating.Unlock()
	config := z3.makeConfig()
	defer z3.deleteConfig(config)
	handle := z3.makeContext(config)
	z3.setErrorHandler(handle, 0) // the default one exits the process
	return library(handle)
}

func (l library) exchange(ctx context.Context, commands string) (string, error) {
	sigint.enter()
	defer sigint.leave()
	finished := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		// Either step is lost if it comes before the search starts, so both are repeated.
		for {
			select {
			case <-finished:
				return
			case <-time.After(5 * time.Millisecond):
			}
			sigint.restore()
			if ctx.Err() != nil {
				z3.interrupt(uintptr(l))
			}
		}
	})
	answer := z3.evaluate(uintptr(l), commands)
	close(finished)
	watcher.Wait()
	return answer, nil
}

func (l library) close() { z3.deleteContext(uintptr(l)) }
