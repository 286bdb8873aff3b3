package uppaal

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Uppaal's symbolic queries read a probabilistic choice as a free one, and an automaton never rests
// in a branchpoint. So each path through branchpoints becomes one edge, with the labels of all its parts.

const (
	maxBranches    = 100_000
	maxJoinedWords = 4 * maxTokens
	maxBranchDepth = 32
)

// branching joins the edges of one template.
type branching struct {
	*reader
	template *ast.Template
	branches map[*ast.Location][]*ast.Edge
	declared map[string]*ast.Variable // outside the edges
	edges    []*ast.Edge
	joins    int
	words    int // in the labels of the joined edges
}

func (r *reader) joinBranches(t *ast.Template) {
	if !slices.ContainsFunc(t.Locations, func(l *ast.Location) bool { return r.branchpoints[l] }) {
		return
	}
	if r.branchpoints[t.Initial] {
		source.Fail(t.Pos, "template %s starts in a branchpoint; make a location the initial one", t.Text)
	}
	b := branching{reader: r, template: t, branches: map[*ast.Location][]*ast.Edge{}, declared: map[string]*ast.Variable{}}
	b.note(r.file.Decls...)
	for _, param := range t.Params {
		b.note(param)
	}
	b.note(t.Decls...)
	for _, e := range t.Edges {
		b.branches[e.From] = append(b.branches[e.From], e)
	}
	for _, e := range t.Edges {
		if !r.branchpoints[e.From] {
			b.follow(e, 0)
		}
	}
	t.Edges = b.edges
	t.Locations = slices.DeleteFunc(t.Locations, func(l *ast.Location) bool { return r.branchpoints[l] })
}

func (b *branching) note(decls ...ast.Decl) {
	for _, decl := range decls {
		if v, ok := decl.(*ast.Variable); ok {
			b.declared[v.Text] = v
		}
	}
}

// follow adds the paths that start with e, which has passed so many branchpoints.
func (b *branching) follow(e *ast.Edge, depth int) {
	if !b.branchpoints[e.To] {
		b.edges = append(b.edges, e)
		return
	}
	if depth == maxBranchDepth {
		source.Fail(e.Pos, "this edge leads through more than %d branchpoints, or round a cycle of them; put a location among them", maxBranchDepth)
	}
	for _, branch := range b.branches[e.To] {
		b.joins++
		if b.joins > maxBranches {
			source.Fail(e.Pos, "the branchpoints make more than %d edges; use fewer", maxBranches)
		}
		b.words += length(e) + length(branch)
		if b.words > maxJoinedWords {
			source.Fail(e.Pos, "the paths through branchpoints have more than %d words and symbols; move long updates to functions", maxJoinedWords)
		}
		b.follow(b.joined(e, branch), depth+1)
	}
}

// length counts the words and symbols in the labels of e.
func length(e *ast.Edge) int {
	words := len(e.Select)
	if e.Guard != nil {
		words += len(e.Guard.Span)
	}
	if e.Sync != nil {
		words += len(e.Sync.Span)
	}
	for _, s := range e.Do {
		words += len(s.Expr.Span)
	}
	return words
}

func (b *branching) joined(e, branch *ast.Edge) *ast.Edge {
	e, branch = b.apart(e, branch)
	both := *e
	both.To = branch.To
	both.Select = slices.Concat(e.Select, branch.Select)
	both.Do = slices.Concat(e.Do, branch.Do)
	if branch.Guard != nil {
		b.expectUnchanged(branch.Guard, &both, e)
		both.Guard = branch.Guard
	}
	if branch.Guard != nil && e.Guard != nil {
		both.Guard = ast.Connect(mitl.And, e.Guard.Pos, e.Guard, branch.Guard)
		both.Guard.Span = slices.Concat(bracketed(e.Guard.Span, false), ast.Span{{Kind: ast.SymbolToken, Text: "&&", Spaced: true}}, bracketed(branch.Guard.Span, true))
	}
	if branch.Sync == nil {
		return &both
	}
	if e.Sync != nil {
		source.Fail(branch.Sync.Pos, "the edge into this branchpoint has a sync too, and a move has only one; make the branchpoint a committed location")
	}
	for x := branch.Sync.Channel; x.Kind == ast.Index; x = x.Args[0] {
		b.expectUnchanged(x.Args[1], &both, e)
	}
	if len(branch.Sync.Payload) > 0 && len(e.Do) > 0 {
		source.Fail(branch.Sync.Pos, "these values would be passed before the update of the edge into the branchpoint; move that update to the branches")
	}
	both.Sync = branch.Sync
	return &both
}

func bracketed(s ast.Span, spaced bool) ast.Span {
	s = slices.Concat(ast.Span{{Kind: ast.SymbolToken, Text: "(", Spaced: spaced}}, s, ast.Span{{Kind: ast.SymbolToken, Text: ")"}})
	s[1].Spaced = false
	return s
}

// expectUnchanged refuses a test on a branch, unless it is the same before and after the update of the first edge.
func (b *branching) expectUnchanged(test *ast.Expr, both, first *ast.Edge) {
	test.Walk(func(x *ast.Expr) {
		v := b.declared[x.Name]
		if len(first.Do) > 0 && x.Kind == ast.Ident && !selects(both, x.Name) && (v == nil || !v.Type.Base().Const) {
			source.Refuse(x.Pos, "guards and channel indices that read the state ("+x.Name+") after an update and a branchpoint",
				"move the update to the branches, or make the branchpoint a committed location")
		}
	})
}

// apart renames what either edge selects, where that would hide a name from the other.
// A branch may use a name that only the edge before it has.
func (b *branching) apart(e, branch *ast.Edge) (_, _ *ast.Edge) {
	fresh := func(name string) string {
		for mentions(e, name) || mentions(branch, name) || b.declared[name] != nil {
			name += "_"
		}
		return name
	}
	for _, bound := range branch.Select {
		if mentions(e, bound.Text) {
			branch = b.renamed(branch, bound.Text, fresh(bound.Text))
		}
	}
	for _, bound := range e.Select {
		if mentions(branch, bound.Text) && b.declared[bound.Text] != nil {
			e = b.renamed(e, bound.Text, fresh(bound.Text))
		}
	}
	return e, branch
}

func selects(e *ast.Edge, name string) bool {
	return slices.ContainsFunc(e.Select, func(v *ast.Variable) bool { return v.Text == name })
}

func mentions(e *ast.Edge, name string) bool {
	return selects(e, name) || e.Guard != nil && e.Guard.Span.Mentions(name) || e.Sync != nil && e.Sync.Span.Mentions(name) ||
		slices.ContainsFunc(e.Select, func(v *ast.Variable) bool { return rangeMentions(v.Type, name) }) ||
		slices.ContainsFunc(e.Do, func(s *ast.Stmt) bool { return s.Expr.Span.Mentions(name) })
}

func rangeMentions(t *ast.Type, name string) bool {
	return t.Name == name || slices.ContainsFunc([]*ast.Expr{t.Low, t.High, t.Size}, func(x *ast.Expr) bool { return x != nil && x.Span.Mentions(name) })
}

// renamed returns e with a new name for one that it selects. It parses the labels again.
func (b *branching) renamed(e *ast.Edge, name, fresh string) *ast.Edge {
	again := func(written ast.Span, pos source.Pos) *parser {
		b.tokens += len(written)
		if b.tokens > maxTokens {
			source.Fail(pos, "%s is selected on too many paths through branchpoints; give each select its own name", name)
		}
		tokens := append(slices.Clone(written), ast.Token{Kind: ast.EndToken})
		for i, t := range written {
			if t.Text == name && (i == 0 || written[i-1].Text != ".") {
				tokens[i].Text = fresh
			}
		}
		return &parser{reader: b.reader, path: pos.Path, input: tokens}
	}
	result := *e
	result.Select = nil
	for _, v := range e.Select {
		if selects(&result, fresh) && rangeMentions(v.Type, name) {
			source.Fail(v.Pos, "%s means something else on the other side of this branchpoint; rename it", name)
		}
		if v.Text == name {
			v = &ast.Variable{Name: ast.Name{Text: fresh, Pos: v.Pos}, Type: v.Type}
		}
		result.Select = append(result.Select, v)
	}
	if e.Guard != nil {
		result.Guard = again(e.Guard.Span, e.Guard.Pos).condition()
	}
	if e.Sync != nil {
		result.Sync = again(e.Sync.Span, e.Sync.Pos).sync()
	}
	result.Do = nil
	for _, s := range e.Do {
		result.Do = append(result.Do, again(s.Expr.Span, s.Pos).updates()...)
	}
	return &result
}
