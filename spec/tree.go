package spec

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// treeBuilder turns the declarations of a Network into the syntax tree that imported models have
// too. It parses every text and checks how names are spelt, but gives no name a meaning. What it
// finds wrong goes into the tree, and the elaborator reports it.
type treeBuilder struct {
	edgeCount        int
	parsed           int             // bytes
	unknownLocations source.Mistakes // to stop looking for cures once no more will be shown

	parseExpr, parseInitial parser[*ast.Expr]
	parseType               parser[*ast.Type]
	parseRanges             parser[[]*ast.Type]
	parseFunctions          parser[[]*ast.Function]
	parseStatements         parser[[]*ast.Stmt]
	parseBinders            parser[[]*ast.Variable]
}

func newTreeBuilder() *treeBuilder {
	return &treeBuilder{
		parseExpr: shared(native.ParseExpr), parseInitial: shared(native.ParseInitial),
		parseType: shared(native.ParseType), parseRanges: shared(native.ParseRanges), parseFunctions: shared(native.ParseFunctions),
		parseStatements: shared(native.ParseStatements), parseBinders: shared(native.ParseBinders),
	}
}

type parser[T any] func(native.Text) (T, error)

// shared gives all the aliases of a YAML value one tree. A tree is far larger than its text, so a
// small file could otherwise fill the memory.
func shared[T any](parse parser[T]) parser[T] {
	const shortest = 16 // The limit on a file's values bounds the trees of shorter texts.
	type key struct {
		pos  source.Pos
		text string
	}
	trees := map[key]T{}
	return func(text native.Text) (T, error) {
		k := key{text.Pos, text.Value}
		if tree, found := trees[k]; found {
			return tree, nil
		}
		tree, err := parse(text)
		if err == nil && len(text.Value) >= shortest {
			trees[k] = tree
		}
		return tree, err
	}
}

// tree returns the syntax tree of the model, without its properties.
func (n *Network) tree() *ast.File {
	if n.imported != nil {
		return n.imported
	}
	b := newTreeBuilder()
	at := n.site()
	file := &ast.File{Language: ast.Native}
	file.Decls = slices.Concat(b.definitions(n.Functions, n.Constants, n.Types, at),
		b.variables(n.Variables, at), signals(n.Signals, at), b.clocks(n.Clocks, n.ClockSettings, at))
	for i, c := range n.Channels {
		file.Decls = append(file.Decls, b.channel(c, at.item("Channels", i, c.at)))
	}
	if len(n.Priorities) > 0 {
		file.Decls = append(file.Decls, b.priorities(n.Priorities, at))
	}
	for i, carrier := range n.Networks {
		file.Decls = append(file.Decls, b.network(carrier, at.item("Networks", i, carrier.at)))
	}
	for i, a := range n.Automata {
		file.System = append(file.System, b.automaton(a, at.item("Automata", i, a.at)))
	}
	return file
}

// parse parses one text. Its tree is the zero value if the Input has a mistake.
func parse[T any](b *treeBuilder, rule parser[T], text native.Text) (tree T, input *ast.Input) {
	input = &ast.Input{Pos: text.Pos, Size: len(text.Value)}
	b.parsed += input.Size
	if b.parsed > elab.MaxParts { // The elaborator would refuse the model, so spare the time and the memory.
		input.Err = new(elab.Budget).Spend(b.parsed, text.Pos)
		return tree, input
	}
	tree, input.Err = rule(text)
	return tree, input
}

// mistake is a piece of input that is wrong as a whole.
func mistake(pos source.Pos, format string, args ...any) ast.Input {
	return ast.Input{Pos: pos, Err: source.Errorf(pos, format, args...)}
}

func (b *treeBuilder) expr(rule parser[*ast.Expr], text native.Text) *ast.Expr {
	x, input := parse(b, rule, text)
	if x == nil {
		x = &ast.Expr{Kind: ast.Bad, Pos: text.Pos}
	}
	x.Input = input
	return x
}

// optional is expr for a text that may be left out.
func (b *treeBuilder) optional(rule parser[*ast.Expr], text native.Text) *ast.Expr {
	if text.Value == "" {
		return nil
	}
	return b.expr(rule, text)
}

func (b *treeBuilder) typ(rule parser[*ast.Type], text native.Text) *ast.Type {
	t, input := parse(b, rule, text)
	if t == nil {
		t = &ast.Type{Pos: text.Pos}
	}
	if t.Kind != ast.Bool { // which is a keyword, and no text to pay for
		t.Input = input
	}
	return t
}
