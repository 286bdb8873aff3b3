//go:build (linux || darwin) && (amd64 || arm64) && !nolibz3

package smt

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"github.com/ebitengine/purego"
)

// z3 is the part of Z3's C interface that runs SMT-LIB text.
var z3 struct {
	version         func(major, minor, build, revision *uint32)
	setParameter    func(name, value string)
	allocated       func() uint64 // by all contexts together
	makeConfig      func() uintptr
	deleteConfig    func(config uintptr)
	makeContext     func(config uintptr) uintptr
	deleteContext   func(context uintptr)
	setErrorHandler func(context, handler uintptr)
	evaluate        func(context uintptr, commands string) string
	interrupt       func(context uintptr)
}

var hasLibrary = sync.OnceValue(func() bool { return slices.ContainsFunc(libraryNames(), load) })

// libraryNames lists what may be libz3, in the order of preference. The loader has to be given a
// whole name, and that has Z3's version in it unless the files for developers are installed.
func libraryNames() []string {
	chosen := slices.Concat(filepath.SplitList(os.Getenv("LD_LIBRARY_PATH")), filepath.SplitList(os.Getenv("DYLD_LIBRARY_PATH")))
	usual, _ := filepath.Glob("/usr/lib/*-linux-*")
	usual = append(usual, "/usr/local/lib", "/usr/local/lib64", "/usr/lib64", "/usr/lib", "/opt/homebrew/lib", "/opt/local/lib")
	if program, err := exec.LookPath("z3"); err == nil {
		bin := filepath.Dir(program)
		usual = append(usual, bin, filepath.Join(bin, "..", "lib"))
	}
	return slices.Concat(librariesIn(chosen), []string{"libz3.so", "libz3.so.4"}, librariesIn(usual))
}

var (
	libraryFile = regexp.MustCompile(`^libz3(\.so(\.\d+)*|(\.\d+)*\.dylib)$`)
	number      = regexp.MustCompile(`\d+`)
)

// librariesIn lists the libraries of each folder, the newest first.
func librariesIn(folders []string) (paths []string) {
	for _, folder := range folders {
		var names []string
		entries, _ := os.ReadDir(folder) // most of them do not exist
		for _, entry := range entries {
			if libraryFile.MatchString(entry.Name()) {
				names = append(names, entry.Name())
			}
		}
		slices.SortStableFunc(names, func(a, b string) int { return compareVersions(b, a) })
		for _, name := range names {
			paths = append(paths, folder+"/"+name) // Join would turn ./name into a name to search for
		}
	}
	return paths
}

func compareVersions(a, b string) int {
	return slices.CompareFunc(number.FindAllString(a, -1), number.FindAllString(b, -1), func(m, n string) int {
		return cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n))
	})
}

// load reports whether a library has all that is needed, and will leave the process's signals alone.
func load(name string) bool {
	handle, err := purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return false
	}
	for name, function := range map[string]any{
		"Z3_get_version":              &z3.version,
		"Z3_global_param_set":         &z3.setParameter,
		"Z3_get_estimated_alloc_size": &z3.allocated,
		"Z3_mk_config":                &z3.makeConfig,
		"Z3_del_config":               &z3.deleteConfig,
		"Z3_mk_context":               &z3.makeContext,
		"Z3_del_context":              &z3.deleteContext,
		"Z3_set_error_handler":        &z3.setErrorHandler,
		"Z3_eval_smtlib2_string":      &z3.evaluate,
		"Z3_interrupt":                &z3.interrupt,
	} {
		if bind(function, handle, name) != nil {
			return false
		}
	}
	return keepFromSignals(handle) == nil
}

// bind makes a Go function of one in a library.
func bind(function any, handle uintptr, name string) error {
	address, err := purego.Dlsym(handle, name)
	if err == nil {
		purego.RegisterFunc(function, address)
	}
	return err
}
