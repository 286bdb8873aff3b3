package source

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate that name is most likely a misspelling of.
func Nearest(name string, candidates []string) (nearest string, found bool) {
	const longestName = 100
	if len(name) > longestName {
		return "", false
	}
	length := utf8.RuneCountInString(name)
	best := max(min(2, length), length/3) + 1
	for _, candidate := range candidates {
		if len(candidate) > longestName {
			continue
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance < best || found && distance == best && candidate < nearest {
			best, nearest, found = distance, candidate, true
		}
	}
	return nearest, found
}

// Suggest returns `; did you mean "x"?` for the nearest candidate, or nothing if none is near.
func Suggest(name string, candidates []string) string {
	if nearest, found := Nearest(name, candidates); found {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// SuggestKey is Suggest among the keys of known.
func SuggestKey[T any](name string, known map[string]T) string {
	return Suggest(name, slices.Collect(maps.Keys(known)))
}
