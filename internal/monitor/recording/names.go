package recording

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// Path is a name taken apart: Node[1].term has three parts.
type Path []Part

// Part is a word, or an index if Word is empty.
type Part struct {
	Word  string
	Index int64
}

var nextPart = regexp.MustCompile(`^(?:\.([^.\[]+)|\[(-?\d{1,9})\])`)

// ParsePath takes a name apart.
func ParsePath(name string) (path Path, err error) {
	for rest := "." + ast.Normal(name); rest != ""; {
		match := nextPart.FindStringSubmatch(rest)
		if match == nil || match[1] != "" && !native.IsWord(match[1]) || path == nil && !native.IsName(match[1]) {
			return nil, fmt.Errorf("%q is not a name that a formula can use; write one like leader, seen[2] or Node[1].term", name)
		}
		index, _ := strconv.ParseInt(match[2], 10, 64) // 0 for a word
		path = append(path, Part{match[1], index})
		rest = rest[len(match[0]):]
	}
	return path, nil
}

func (p Path) String() string {
	var b strings.Builder
	for _, part := range p {
		if part.Word == "" {
			fmt.Fprintf(&b, "[%d]", part.Index)
		} else {
			b.WriteString("." + part.Word)
		}
	}
	return strings.TrimPrefix(b.String(), ".")
}

// In returns what the path stands for among some names, or nil.
func (p Path) In(names model.Scope) model.Symbol {
	var symbol model.Symbol = names
	for _, part := range p {
		scope, _ := symbol.(model.Scope)
		array, _ := symbol.(model.Array)
		symbol = scope[part.Word]
		if at := part.Index - array.Low; part.Word == "" && 0 <= at && at < int64(len(array.Items)) {
			symbol = array.Items[at]
		}
	}
	return symbol
}

// declaration is a name with its meaning.
type declaration struct {
	path   Path
	symbol model.Symbol
}

const maxArray = 1_000_000

// nest builds the symbol for what some declarations have in common: their first depth parts.
// The elements that an array lacks are nil.
func nest(all []declaration, depth int) (model.Symbol, error) {
	first := all[0]
	if len(all) == 1 && len(first.path) == depth {
		return first.symbol, nil
	}
	groups, order := map[Part][]declaration{}, []Part(nil)
	for _, d := range all {
		if len(d.path) == depth || (d.path[depth].Word == "") != (first.path[depth].Word == "") {
			return nil, fmt.Errorf("%s is used in two ways among the recorded names, locations and constants; rename one", d.path[:depth])
		}
		part := d.path[depth]
		groups[part] = append(groups[part], d)
		if len(groups[part]) == 1 {
			order = append(order, part)
		}
	}
	slices.SortStableFunc(order, func(a, b Part) int { return cmp.Compare(a.Index, b.Index) })
	low, high := order[0].Index, order[len(order)-1].Index
	if high-low >= maxArray {
		return nil, fmt.Errorf("the indices of %s go from %d to %d; number its elements closer together", first.path[:depth], low, high)
	}
	scope := model.Scope{}
	array := model.Array{Low: low, Items: make([]model.Symbol, high-low+1)}
	for _, part := range order {
		symbol, err := nest(groups[part], depth+1)
		if err != nil {
			return nil, err
		}
		scope[part.Word] = symbol
		array.Items[part.Index-low] = symbol
	}
	if order[0].Word == "" {
		return array, nil
	}
	return scope, nil
}
