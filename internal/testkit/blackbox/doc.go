// Package blackbox has the random tests that see only what a user does: YAML, the text of a formula
// and the public API. They can therefore be run against any release.
//
// Each holds one check against another that must agree with it. For more cases, or others:
//
//	go test ./internal/testkit/blackbox -long 10 -from 1000
package blackbox
