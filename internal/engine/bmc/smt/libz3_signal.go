//go:build (linux || darwin) && (amd64 || arm64) && !nolibz3

package smt

import (
	"debug/elf"
	"errors"
	"os"
	"slices"
	"unsafe"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/unix"
)

// Around each push and each query, libz3 calls C's signal() to take over SIGINT, and again to give it
// back. Meanwhile the process misses Ctrl-C. Afterwards Go's handler has lost its flags, and if two
// queries overlapped, Z3's own stays in place and crashes.
//
// From 4.15 on, the parameter ctrl_c turns that off. Older versions have it only for Z3_solver_check,
// and not for SMT-LIB text. But a shared library calls signal() through an address in a table of its
// own, the global offset table. There that address is replaced with one of a function that does
// nothing. Z3 has no other use for signal(), and no other code uses the table.

// keepFromSignals stops a library from ever installing a handler.
func keepFromSignals(handle uintptr) error {
	var major, minor, build, revision uint32
	z3.version(&major, &minor, &build, &revision)
	if major > 4 || major == 4 && minor >= 15 {
		z3.setParameter("ctrl_c", "false")
		return nil
	}
	signal, signalErr := purego.Dlsym(purego.RTLD_DEFAULT, "signal")
	harmless, harmlessErr := purego.Dlsym(purego.RTLD_DEFAULT, "getpid")
	library, libraryErr := mappingOf(handle)
	if err := errors.Join(signalErr, harmlessErr, libraryErr); err != nil {
		return err
	}
	return library.redirect(signal, harmless)
}

// mapping is a library in memory.
type mapping struct {
	path string
	base unsafe.Pointer // the addresses in its file count from here
}

func mappingOf(handle uintptr) (mapping, error) {
	// info is C's Dl_info.
	type info struct {
		path *byte
		base unsafe.Pointer
		_    [2]uintptr // the nearest symbol
	}
	var dladdr func(address uintptr, into *info) int32
	inside, err := purego.Dlsym(handle, "Z3_mk_context")
	if err := errors.Join(err, bind(&dladdr, purego.RTLD_DEFAULT, "dladdr")); err != nil {
		return mapping{}, err
	}
	var found info
	if dladdr(inside, &found) == 0 {
		return mapping{}, errors.New("the loader does not know the library")
	}
	return mapping{unix.BytePtrToString(found.path), found.base}, nil
}

// redirect makes the library's calls of one function go to another. It knows only ELF, so on macOS
// an old library is passed over for the program that comes with it.
func (m mapping) redirect(from, to uintptr) error {
	file, err := elf.Open(m.path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it was only read
	err = errors.New("the library's table lacks the function")
	for _, section := range file.Sections {
		if section.Name != ".got" && section.Name != ".got.plt" {
			continue
		}
		for address := section.Addr; address < section.Addr+section.Size; address += uint64(unsafe.Sizeof(from)) {
			if *m.word(address) != from {
				continue
			}
			err = m.write(file, address, to)
			if err != nil {
				return err
			}
		}
	}
	return err
}

func (m mapping) word(address uint64) *uintptr { return (*uintptr)(unsafe.Add(m.base, address)) }

// write sets a word, even in one of the pages that the loader has made read-only.
func (m mapping) write(file *elf.File, address uint64, value uintptr) error {
	size := uint64(os.Getpagesize())
	isReadOnly := slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool {
		return p.Type == elf.PT_GNU_RELRO && p.Vaddr <= address && address/size < (p.Vaddr+p.Memsz)/size
	})
	page := unsafe.Slice((*byte)(unsafe.Add(m.base, address/size*size)), size)
	if err := unix.Mprotect(page, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		return err
	}
	*m.word(address) = value
	if isReadOnly {
		return unix.Mprotect(page, unix.PROT_READ)
	}
	return nil
}
