package spec

import (
	"cmp"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/lower"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// Limits on what one declaration expands to.
const (
	maxElements  = 100_000
	maxInstances = 10_000
)

// builder validates the declarations of a network while it flattens them.
type builder struct {
	*mistakes
	net      *model.Network
	global   lower.Context
	budget   *lower.Budget
	warnings []*source.Error
	labels   map[string][]model.Expr
}

// owner is the network or one automaton, as something that names are declared in.
type owner struct {
	index   int
	prefix  string // of the full names of what it declares
	names   model.Scope
	context lower.Context
}

func (b *builder) network(n *Network, overrides map[string]syntax.Text) {
	at, global := n.site(), owner{index: model.Global, names: b.net.Names, context: b.global}
	for i, c := range n.Constants {
		b.constant(global, c, at.item("Constants", i, c.at), overrides)
	}
	for i, v := range n.Variables {
		b.variable(global, v, at.item("Variables", i, v.at))
	}
	for i, name := range n.Signals {
		b.declare(global, name, at.field(indexed("Signals", i)), func(d model.Decl) model.Symbol {
			return b.addVariable(model.Variable{Decl: d, Role: model.Signal, Bool: true, Max: 1})
		})
	}
	b.clocks(global, n.Clocks, at)
	for i, c := range n.Channels {
		b.channel(global, c, at.item("Channels", i, c.at))
	}
	if len(n.Automata)+len(n.Signals) == 0 && !at.flawed() {
		b.addf(at.pos(), `the model is empty; declare "automata" or "signals"`)
	}
	b.automata(global, n.Automata, at)
}

func (b *builder) stopped() bool { return b.full() || b.budget.Exhausted() }

func (b *builder) spend(parts int64, pos source.Pos) (ok bool) {
	return !b.stopped() && b.add(b.budget.Spend(parts, pos))
}

// parsed parses a text, and records its mistake if it has one.
func parsed[T any](b *builder, parse func(syntax.Text) (T, error), text syntax.Text) (result T, ok bool) {
	if !b.spend(int64(len(text.Value)), text.Pos) {
		return result, false
	}
	result, err := parse(text)
	return result, b.add(err)
}

// declare gives a name to what define returns. A nil symbol marks a declaration with a mistake.
func (b *builder) declare(o owner, name string, pos source.Pos, define func(model.Decl) model.Symbol) {
	name = syntax.Normal(name)
	if !b.spend(lower.DeclarationParts, pos) || !b.checkName(name, pos, syntax.IsName) {
		return
	}
	if _, taken := o.names[name]; taken {
		b.addf(pos, "the name %s is declared twice; rename one", name)
		return
	}
	if _, hidden := b.net.Names[name]; hidden && o.index != model.Global && b.isFirstInstance(o) {
		b.warnings = append(b.warnings, source.Errorf(pos, "this %s hides the global one inside its automaton; rename one", name))
	}
	o.names[name] = define(model.Decl{Name: o.prefix + name, Owner: o.index})
}

func (b *builder) isFirstInstance(o owner) bool {
	template := b.net.Automata[o.index].Template
	return template == "" || o.index == 0 || b.net.Automata[o.index-1].Template != template
}

var underscores = strings.NewReplacer("-", "_", " ", "_", ".", "_")

func (b *builder) checkName(name string, pos source.Pos, valid func(string) bool) (ok bool) {
	mended := underscores.Replace(name)
	switch {
	case utf8.RuneCountInString(name) > syntax.MaxNameLength:
		b.addf(pos, "this name is longer than %d characters; shorten it", syntax.MaxNameLength)
	case valid(name):
		return true
	case name == "":
		b.addf(pos, "the name is missing; give this one")
	case syntax.IsReserved(name):
		b.addf(pos, "%q is a reserved word; choose another name", name)
	case strings.Contains(name, ","):
		b.addf(pos, "%q is not one name; write a list, as in [%[1]s]", name)
	case valid(mended):
		b.addf(pos, "%q is not a name that a formula can use; write %s", name, mended)
	default:
		b.addf(pos, "%q is not a name; use a letter, and then letters, digits and underscores", name)
	}
	return false
}

func (b *builder) constant(o owner, c Constant, at site, overrides map[string]syntax.Text) {
	b.declare(o, c.Name, at.pos(), func(d model.Decl) model.Symbol {
		text, overridden := overrides[d.Name]
		if !overridden {
			text = at.text("Value", c.Value)
		}
		if at.flawed() {
			return nil
		}
		n, ok := parsed(b, syntax.ParseExpr, text)
		if !ok {
			return nil
		}
		symbol, err := o.context.Constant(n)
		b.add(err)
		return symbol
	})
}

func (b *builder) clocks(o owner, names []string, at site) {
	for i, name := range names {
		b.declare(o, name, at.field(indexed("Clocks", i)), func(d model.Decl) model.Symbol {
			b.net.Clocks = append(b.net.Clocks, d)
			return model.ClockName(len(b.net.Clocks) - 1)
		})
	}
}

func (b *builder) channel(o owner, c Channel, at site) {
	b.declare(o, c.Name, at.pos(), func(d model.Decl) model.Symbol {
		kind, err := query.Choose("kind of channel", string(cmp.Or(c.Kind, Binary)), model.Binary, model.Broadcast, model.Multicast)
		b.addAt(at.field("Kind"), err)
		if c.Urgent && b.net.Semantics != model.Interleaved {
			b.addf(at.pos(), "the channel %s is urgent, %s", d.Name, needsInterleaved)
		}
		elements, ok := b.elements(o, d, at.text("Index", c.Index))
		if !ok || at.flawed() {
			return nil
		}
		return arrayOf(elements, func(i int) model.Symbol {
			b.net.Channels = append(b.net.Channels, model.Channel{Decl: elements[i], Kind: kind, Urgent: c.Urgent})
			return model.ChannelName(len(b.net.Channels) - 1)
		})
	})
}

func (b *builder) variable(o owner, v Variable, at site) {
	b.declare(o, v.Name, at.pos(), func(d model.Decl) model.Symbol {
		if at.flawed() {
			return nil
		}
		shape, hasShape := b.shape(o, at.text("Range", v.Range))
		elements, hasElements := b.elements(o, d, at.text("Index", v.Index))
		if !hasShape || !hasElements {
			return nil
		}
		initial := b.initialValues(o, shape, len(elements), at.text("Initial", v.Initial))
		return arrayOf(elements, func(i int) model.Symbol {
			shape.Decl, shape.Initial = elements[i], initial[i%len(initial)]
			return b.addVariable(shape)
		})
	})
}

func (b *builder) addVariable(v model.Variable) model.Symbol {
	b.net.Variables = append(b.net.Variables, v)
	return model.Value{Expr: model.Var(len(b.net.Variables) - 1), Bool: v.Bool}
}

// shape returns a variable that has only its range and its default value.
func (b *builder) shape(o owner, text syntax.Text) (model.Variable, bool) {
	switch strings.ToLower(strings.TrimSpace(text.Value)) {
	case "bool", "boolean":
		return model.Variable{Bool: true, Max: 1}, true
	case "", "int", "integer":
		b.addf(text.Pos, `a variable needs a range; write "range: 0..3" or "range: bool"`)
		return model.Variable{}, false
	}
	r, ok := b.filledRange(o, text)
	v := model.Variable{Min: r.Min, Max: r.Max}
	if !r.Contains(model.Range{}) {
		v.Initial = r.Min
	}
	return v, ok
}

// filledRange returns a range that is not empty and fits 32 bits.
func (b *builder) filledRange(o owner, text syntax.Text) (r model.Range, ok bool) {
	written, ok := parsed(b, syntax.ParseRange, text)
	if !ok {
		return r, false
	}
	r, err := o.context.Range(written)
	switch {
	case !b.add(err):
	case r.Max < r.Min:
		b.addf(text.Pos, "the range %d..%d is empty; write the lowest value first", r.Min, r.Max)
	case r.Min < math.MinInt32 || r.Max > math.MaxInt32:
		b.addf(text.Pos, "the range %d..%d does not fit 32 bits; use a smaller one", r.Min, r.Max)
	default:
		return r, true
	}
	return r, false
}

// initialValues returns one value, or one for each element.
func (b *builder) initialValues(o owner, v model.Variable, elements int, text syntax.Text) []int64 {
	if text.Value == "" {
		return []int64{v.Initial}
	}
	nodes, ok := parsed(b, syntax.ParseList, text)
	if ok && len(nodes) != 1 && len(nodes) != elements {
		b.addf(text.Pos, "there are %d initial values; give one, or one for each element of an array", len(nodes))
	}
	values := make([]int64, max(len(nodes), 1))
	for i, n := range nodes {
		value, err := o.context.Initial(n, v.Bool)
		if values[i] = value; b.add(err) && (value < v.Min || value > v.Max) {
			b.addf(n.Pos(), "the initial value %d is outside the range %d..%d; change one of them", value, v.Min, v.Max)
		}
		if b.stopped() {
			break
		}
	}
	return values
}

// elements returns d alone if index is empty, and otherwise the elements of the array d.
func (b *builder) elements(o owner, d model.Decl, index syntax.Text) ([]model.Decl, bool) {
	if index.Value == "" {
		return []model.Decl{d}, true
	}
	r, ok := b.filledRange(o, index)
	size := r.Max - r.Min + 1
	if ok && size > maxElements {
		b.addf(index.Pos, "the array has %d elements, more than the limit of %d; use a smaller range", size, maxElements)
		return nil, false
	}
	if !ok || !b.spend(size*lower.DeclarationParts, index.Pos) {
		return nil, false
	}
	elements := make([]model.Decl, 0, size)
	for i := r.Min; i <= r.Max; i++ {
		elements = append(elements, model.Decl{Name: indexed(d.Name, i), Owner: d.Owner, Array: d.Name, Index: i})
	}
	return elements, true
}

func arrayOf(elements []model.Decl, add func(i int) model.Symbol) model.Symbol {
	if elements[0].Array == "" {
		return add(0)
	}
	array := model.Array{Low: elements[0].Index, Items: make([]model.Symbol, len(elements))}
	for i := range elements {
		array.Items[i] = add(i)
	}
	return array
}
