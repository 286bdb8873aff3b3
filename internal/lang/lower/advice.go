package lower

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

func kindOf(symbol model.Symbol) string {
	switch symbol := symbol.(type) {
	case model.Scope:
		return "an automaton or a struct"
	case model.Value:
		switch symbol.Expr.(type) {
		case model.Const:
			return "a constant"
		case model.Var:
			return "a variable"
		}
		return "a location or a label"
	case model.Number:
		return "a constant"
	case model.ClockName:
		return "a clock"
	case model.ChannelName:
		return "a channel"
	case model.Array:
		return "an array"
	case model.RangeName:
		return "a range"
	}
	return "a function"
}

// misused reports a symbol of the wrong kind.
func (c Context) misused(n syntax.Node, symbol model.Symbol, wanted string) {
	if symbol == nil {
		must(ErrReported)
	}
	name := syntax.Quote(n)
	switch symbol := symbol.(type) {
	case model.Array:
		fail(n.Pos(), "%s needs an index, as in %s[%d]", name, name, symbol.Low)
	case model.Scope:
		if members := slices.Sorted(maps.Keys(symbol)); len(members) > 0 && wanted == "a value" {
			fail(n.Pos(), "%s has no value of its own; name a part of it, as in %s.%s", name, name, members[0])
		}
	case model.ChannelName:
		fail(n.Pos(), "%s is a channel, not %s; only send and receive can use it", name, wanted)
	}
	fail(n.Pos(), "%s is %s, not %s", name, kindOf(symbol), wanted)
}

// adviseOn says what an unknown name could have been meant as.
func (c Context) adviseOn(name string) string {
	switch name {
	case "deadlock":
		return `; it can only be asked about as the whole formula "G !deadlock", or as in "G (deadlock -> Job.done)"`
	case "timelock":
		return fmt.Sprintf("; it can only be asked about as the whole formula \"G !%s\"", name)
	case "Inf", "INF", "infinity", "Infinity", "oo":
		return `; an interval without an end is written as in (1,inf)`
	case "inf":
		return "; it can only end an interval, as in (1,inf)"
	}
	for _, outer := range slices.Sorted(maps.Keys(c.net.Names)) {
		symbol := c.net.Names[outer]
		if array, ok := symbol.(model.Array); ok && len(array.Items) > 0 {
			outer, symbol = fmt.Sprintf("%s[%d]", outer, array.Low), array.Items[0]
		}
		if scope, ok := symbol.(model.Scope); ok && scope[name] != nil {
			return fmt.Sprintf("; did you mean %q?", outer+"."+name)
		}
	}
	if cure := syntax.SuggestOperator(name); c.inFormula && cure != "" {
		return cure
	}
	if cure := suggest(name, append(c.visible(), "true", "false")); cure != "" {
		return cure
	}
	return "; declare it first"
}

// suggest is source.Suggest without the names that are near only because they are short.
func suggest(name string, candidates []string) string {
	return source.Suggest(name, slices.DeleteFunc(candidates, func(candidate string) bool {
		return !strings.ContainsAny(strings.ToLower(candidate), strings.ToLower(name))
	}))
}

// choices suggests the nearest name of a scope, or else lists a few.
func choices(name string, scope model.Scope) string {
	const listed = 8
	names := slices.Sorted(maps.Keys(scope))
	if cure := suggest(name, slices.Clone(names)); cure != "" || len(names) == 0 {
		return cure
	}
	if len(names) > listed {
		names = append(names[:listed], "...")
	}
	return "; it has " + strings.Join(names, ", ")
}
