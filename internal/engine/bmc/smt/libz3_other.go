//go:build !((linux || darwin) && (amd64 || arm64))

package smt

func hasLibrary() bool { return false }

func openLibrary() link { return nil }
