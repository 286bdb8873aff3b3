package elab

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// draft is a transition whose labels are elaborated one by one, so that each can have its own mistake.
type draft struct {
	env
	edge   *ast.Edge
	result model.Transition
	shield protection // of the next label
	failed bool

	negation func() model.Guard // of its guard
}

// addTransition completes t with the labels of edge, and adds it to the automaton.
func (e env) addTransition(edge *ast.Edge, t model.Transition) {
	defer e.release(len(e.held))
	d := e.newDraft(edge, t)
	d.guard()
	if len(d.result.Guard) == 0 && e.prunes {
		return
	}
	e.spend(e.costs.transition, edge.Pos)
	d.statements(d.sync())
	d.finish()
	d.checkUrgency()
	e.add(d.result)
}

func (e env) add(t model.Transition) {
	a := &e.net.Automata[e.owner]
	a.Transitions = append(a.Transitions, t)
}

func (e env) newDraft(edge *ast.Edge, t model.Transition) *draft {
	e.inTransition = true
	e.nameTransition(&t, edge.Name)
	d := &draft{env: e, edge: edge, result: t, negation: func() model.Guard { return nil }}
	if a := &e.net.Automata[e.owner]; a.Template != "" && t.From != a.Initial {
		d.shield = guarded // The guards of earlier transitions may keep some instances away from here.
	}
	return d
}

// finish pays for the transition, and ends the work on it if a label has a mistake.
func (d *draft) finish() {
	d.step(func(e env) {
		e.spend(e.costs.transitionAfter, d.edge.Pos)
		e.spendText(len(d.result.Text.Guard)+len(d.result.Text.Do), e.costs.transitionBytes, d.edge.Pos)
	})
	if d.failed {
		source.Throw(source.ErrReported)
	}
}

// step elaborates one label, or one statement.
func (d *draft) step(elaborate func(env)) {
	if !d.try(func() { d.protect(d.shield, elaborate) }) {
		d.failed = true
	}
}

func (d *draft) guard() {
	x := d.edge.Guard
	d.result.Guard = model.Always()
	if x == nil {
		return
	}
	if x.Kind == ast.Bad {
		d.shield = guarded
		return
	}
	d.step(func(e env) { d.result.Guard, d.negation = e.guard(x) })
	guard := d.result.Guard
	switch {
	case len(guard) == 0 && d.prunes:
		return
	case len(guard) == 0, d.shield == unreachable:
		d.shield = unreachable
	case len(guard) > 1 || len(guard[0].Clocks) > 0 || guard[0].If != model.Expr(model.True) || d.failed:
		d.shield = guarded
	}
	d.result.Text.Guard = d.quote(x, d.costs.labelBytes)
}

// sync returns what passes the channel's values, before the statements and after them.
func (d *draft) sync() (before, after model.Expr) {
	sync := d.edge.Sync
	if sync == nil {
		return nil, nil
	}
	if len(sync.Payload) > 0 {
		d.env = d.nested() // for the names of received values
	}
	d.result.Text.Sync = d.describeSync(sync)
	d.step(func(e env) {
		channel := e.channelOf(sync)
		if channel.typ.urgent {
			d.result.Guard = withoutTruisms(d.result.Guard)
		}
		d.result.Sync = model.Sync{Direction: sync.Direction, First: channel.id(), Span: channel.span, Offset: channel.offset}
		e.spendText(len(d.result.Text.Sync), e.costs.labelBytes, sync.Pos)
		before, after = e.carry(sync, channel)
	})
	return before, after
}

func (e env) describeSync(sync *ast.Sync) string {
	if sync.Span != nil {
		return sync.Span.Fill(e.spell)
	}
	return e.describe(sync.Channel) + [...]string{model.Send: "!", model.Receive: "?"}[sync.Direction]
}

// checkUrgency comes last, since it is of no use while a label has a mistake. Uppaal only warns of
// a clock in the guard of an urgent edge, so in an imported model that stands in the way of some questions alone.
func (d *draft) checkUrgency() {
	if !d.net.UrgencyReadsClocks(&d.net.Automata[d.owner], &d.result) {
		return
	}
	err := d.words.clockOnUrgentChannel(d.edge)
	if d.checked {
		d.report(err)
	} else if d.timedUrgency == nil {
		d.timedUrgency = err
	}
}

// withoutTruisms drops comparisons such as x >= 0.
func withoutTruisms(guard model.Guard) model.Guard {
	guard = slices.Clone(guard)
	for i := range guard {
		guard[i].Clocks = slices.DeleteFunc(slices.Clone(guard[i].Clocks), func(c model.Comparison) bool {
			return !c.Op.IsUpper() && c.Minus == model.NoClock && c.Bound.Times == nil && c.Op.Accepts(-c.Bound.Unit.Sign())
		})
	}
	return guard
}

func (d *draft) statements(before, after model.Expr) {
	all := append(make([]model.Expr, 0, len(d.edge.Do)+2), before)
	statements := d.statementsOf(d.edge)
	if slices.ContainsFunc(statements, func(s *ast.Stmt) bool { return s.Kind != ast.Do }) {
		d.env = d.nested()
		d.namesRead = ast.Reads(statements)
	}
	for _, s := range statements {
		if !d.budget.Exhausted() {
			d.step(func(e env) { all = append(all, e.statement(s)) })
		}
		if s.Kind == ast.Declare && !d.scope.has(s.Decl.Declared().Text) {
			break // It has a mistake, or no run gets here. The rest would only miss its name.
		}
	}
	if do := seq(append(all, after)...); !is[model.Const](do) {
		d.result.Do = do
	}
	d.result.Text.Do = d.describeAll(statements)
}

func (e env) describeAll(statements []*ast.Stmt) string {
	texts := make([]string, len(statements))
	for i, s := range statements {
		texts[i] = s.Format(e.filledIn)
		e.spendText(len(texts[i]), e.costs.labelBytes, s.Pos)
	}
	return strings.Join(texts, e.separator)
}

func (e env) channelOf(sync *ast.Sync) storage {
	x := sync.Channel
	if sync.Mark != model.Binary {
		source.Fail(x.Pos, "%s has one of TACK's marks, and this is read as an Uppaal model; send with ! and receive with ?", sync.Span)
	}
	meaning := e.observing("a synchronisation").reference(x)
	if !isKind(meaning, ast.Chan) {
		source.Throw(e.words.notChannel(x, sample(meaning)))
	}
	return meaning.(storage)
}

// carry passes a channel's values through its mailbox.
func (e env) carry(sync *ast.Sync, channel storage) (before, after model.Expr) {
	if len(channel.mailbox) != len(sync.Payload) {
		expectArguments(sync.Pos, "the channel "+sync.Channel.String(), len(channel.mailbox), len(sync.Payload))
	}
	for i, carried := range sync.Payload {
		box, x := channel.mailbox[i], carried.Expr
		e.spend(declarationParts*box.typ.cells, sync.Pos)
		switch {
		case carried.Meta && (sync.Direction == model.Send || x.Kind != ast.Ident):
			source.Fail(x.Pos, "meta names a received value, as in c(meta v)?; remove it here")
		case sync.Direction == model.Send:
			setup, values := e.contents(box.typ, x)
			before = seq(before, setup, fill(box, values))
			continue
		case carried.Meta:
			e.define(ast.Name{Text: x.Name, Pos: x.Pos}, box)
		default:
			setup, target := e.pin(fitting(e.writable(e.reference(x), x), box.typ, x))
			before = seq(before, setup, e.copy(target, box, x))
		}
		if channel.typ.channel == model.Binary {
			after = seq(after, fill(box, nil)) // The only receiver is done, so the value need not split states.
		}
	}
	return before, after
}
