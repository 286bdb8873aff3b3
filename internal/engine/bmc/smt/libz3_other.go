//go:build !((linux || darwin) && (amd64 || arm64)) || nolibz3

package smt

import "github.com/gotatest/go-tatest/internal/engine/memory"

func hasLibrary() bool { return false }

func openLibrary(memory.Limit) link { return nil }
