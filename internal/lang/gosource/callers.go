package gosource

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// testFolder is that of the package under test, in which go test starts its binary, or else empty.
// The stack does not have it under -trimpath, or on a goroutine that a library has started.
var testFolder = func() string {
	if len(os.Args) == 0 || !strings.HasSuffix(strings.TrimSuffix(os.Args[0], ".exe"), ".test") {
		return ""
	}
	folder, _ := os.Getwd()
	return folder
}()

// callersLiterals returns the literals of each package that has a part in this call. It is never nil.
func callersLiterals(root reflect.Type) []literals {
	all := []literals{}
	var seen []os.FileInfo
	for _, name := range callersFolders(path.Dir(root.PkgPath())) {
		f := folderOf(name, root)
		// One folder may have two names, and no literal in it would then seem to be the only one.
		if f.info != nil && !slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(f.info, other) }) {
			seen = append(seen, f.info)
			all = append(all, f.literals)
		}
	}
	return all
}

// callersFolders leaves out the standard library, dependencies and the module's own packages.
func callersFolders(module string) (folders []string) {
	if testFolder != "" {
		folders = append(folders, testFolder)
	}
	var stack [64]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(0, stack[:])])
	frame, more := frames.Next() // in package runtime
	standard := path.Dir(path.Dir(frame.File)) + "/"
	for more {
		frame, more = frames.Next()
		isOurs := strings.HasPrefix(frame.Function, module+"/") && !strings.HasSuffix(frame.File, "_test.go")
		isLibrary := strings.HasPrefix(frame.File, standard) || strings.Contains(frame.File, "/pkg/mod/") || strings.Contains(frame.File, "/vendor/")
		if name := filepath.Dir(frame.File); !isOurs && !isLibrary && filepath.IsAbs(name) && !slices.Contains(folders, name) {
			folders = append(folders, name)
		}
	}
	return folders
}

// folder is what was found in one. Nothing changes it once it is read.
type folder struct {
	info     os.FileInfo // nil if it is not there
	literals literals
}

type folderKey struct {
	name string
	root reflect.Type
}

var (
	foldersMutex sync.Mutex
	foldersRead  = map[folderKey]folder{}
)

func folderOf(name string, root reflect.Type) folder {
	foldersMutex.Lock()
	defer foldersMutex.Unlock()
	key := folderKey{name, root}
	f, done := foldersRead[key]
	if !done {
		f = readFolder(name, root)
		foldersRead[key] = f
	}
	return f
}

// readFolder passes over whatever it cannot read, which only costs some places.
func readFolder(name string, root reflect.Type) folder {
	f := folder{literals: literals{}}
	f.info, _ = os.Stat(name)
	entries, _ := os.ReadDir(name)
	types := structsOf(root, map[string]reflect.Type{})
	quoted := strconv.Quote(root.PkgPath())
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		data, _ := os.ReadFile(filepath.Join(name, entry.Name()))
		text := string(data)
		if !strings.Contains(text, quoted) {
			continue
		}
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, entry.Name(), text, parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		r := reader{types: types, file: files.File(file.Pos()), text: text, found: f.literals, seen: map[*ast.CompositeLit]bool{}}
		for _, imported := range file.Imports {
			if imported.Path.Value == quoted && imported.Name != nil {
				r.qualifier = imported.Name.Name
			} else if imported.Path.Value == quoted {
				r.qualifier = path.Base(root.PkgPath())
			}
		}
		r.read(file)
	}
	return f
}
