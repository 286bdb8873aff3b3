// Package testcache makes `go test` run a test again once a file that it has read has changed.
//
// `go test` notes each path that a test opens, but looks again only at those inside the module, so it
// would keep a pass after ../models/m.yaml had been broken. It takes a path for one inside if it starts
// with the module's root, and leaves an absolute path as it is spelt. So a file is opened once more,
// by a path that leads there from the test's own folder: /module/package/../../models/m.yaml.
package testcache

import (
	"os"
	"path/filepath"
	"strings"
)

// home is the folder of the package under test, since `go test` starts a test there.
var home, _ = os.Getwd()

// Watch makes a test depend on a file, or on the list of a folder. Outside a test it has no effect.
func Watch(path string) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return
	}
	// The system follows links before it goes up.
	start, err := filepath.EvalSymlinks(home)
	if err != nil {
		return
	}
	way, err := filepath.Rel(start, absolute)
	if err != nil {
		return
	}
	detour := home + string(filepath.Separator) + way
	if info, err := os.Stat(detour); err != nil || !info.Mode().IsRegular() {
		return // opening a pipe could block, and a folder's time of change tells of its list
	}
	if file, err := os.Open(detour); err == nil {
		_ = file.Close()
	}
}

// WatchPattern makes a test depend on which files match a pattern of filepath.Glob.
func WatchPattern(pattern string) {
	folders := filepath.Dir(pattern)
	matches, _ := filepath.Glob(folders)
	for _, folder := range matches {
		Watch(folder)
	}
	if folders != pattern && strings.ContainsAny(folders, "*?[") {
		WatchPattern(folders)
	}
}
