package spec

import (
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

func (r *reader) constants(into *[]Constant) func(*yaml.Node) {
	return named(r, into, `a mapping of constants, as in "N: 3"`, func(e entry, at *provenance) Constant {
		return Constant{Name: e.name, Value: r.scalar(e.value, at, "Value"), at: at}
	})
}

func (r *reader) types(into *[]Type) func(*yaml.Node) {
	return named(r, into, `a mapping of types, as in "Id: 1..N"`, func(e entry, at *provenance) Type {
		t := Type{Name: e.name, at: at}
		if e.value.Kind == yaml.SequenceNode {
			r.expected(e.value, "a range such as 1..N, or {enum: [a, b]}")
			return t
		}
		r.declaration(e.value, at, "range", fields{
			"range":  r.text(&t.Range, at, "Range"),
			"index":  r.indices(&t.Index, at),
			"enum":   r.texts(&t.Enum, at, "Enum"),
			"struct": r.structFields(&t.Struct),
		})
		return t
	})
}

func (r *reader) structFields(into *[]Field) func(*yaml.Node) {
	return named(r, into, `a mapping of fields, as in "term: 0..3"`, func(e entry, at *provenance) Field {
		f := Field{Name: e.name, at: at}
		r.declaration(e.value, at, "range", fields{"range": r.text(&f.Range, at, "Range"), "index": r.indices(&f.Index, at)})
		return f
	})
}

func (r *reader) indices(into *string, at *provenance) func(*yaml.Node) {
	return r.joined(into, ", ", at, "Index")
}

func (r *reader) variables(into *[]Variable) func(*yaml.Node) {
	return named(r, into, `a mapping of variables, as in "n: {range: 0..3}"`, func(e entry, at *provenance) Variable {
		v := Variable{Name: e.name, at: at}
		r.declaration(e.value, at, "range", fields{
			"range":   r.text(&v.Range, at, "Range"),
			"initial": func(n *yaml.Node) { v.Initial = r.initial(n, at) },
			"index":   r.indices(&v.Index, at),
			"const":   r.flag(&v.Const, at, "Const"),
		})
		return v
	})
}

// initial reads initial values as one text, in which the lists and mappings inside are in braces.
func (r *reader) initial(n *yaml.Node, at *provenance) string {
	items := r.items(n)
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = r.composite(item, 0)
	}
	if len(items) > 0 {
		first := items[0]
		if first.Kind == yaml.AliasNode {
			first = first.Alias
		}
		at.record("Initial", r.origin(first))
	}
	return strings.Join(parts, ", ")
}

func (r *reader) composite(n *yaml.Node, depth int) string {
	const deepest = 32
	if isScalar(n) || depth > deepest {
		return r.scalar(n, &provenance{}, "")
	}
	var parts []string
	if n.Kind == yaml.MappingNode || n.Kind == yaml.AliasNode && n.Alias.Kind == yaml.MappingNode {
		for _, e := range r.entries(n, "") {
			parts = append(parts, e.name+": "+r.composite(e.value, depth+1))
		}
	} else {
		for _, item := range r.items(n) {
			parts = append(parts, r.composite(item, depth+1))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// clocks reads a list of names, or a mapping from names to settings.
func (r *reader) clocks(names *[]string, settings *[]ClockSetting, owner *provenance) func(*yaml.Node) {
	read := func(e entry, at *provenance) ClockSetting {
		owner.record(indexed("Clocks", len(*names)), r.origin(e.key))
		*names = append(*names, e.name)
		c := ClockSetting{Name: e.name, at: at}
		r.fields(r.entries(e.value, "nothing, or a mapping such as {drift: 0.01}"), at, fields{
			"drift":   r.text(&c.Drift, at, "Drift"),
			"index":   r.indices(&c.Index, at),
			"initial": func(n *yaml.Node) { c.Initial = r.initial(n, at) },
		})
		return c
	}
	return func(n *yaml.Node) {
		for _, item := range r.items(n) {
			if isScalar(item) {
				r.texts(names, owner, "Clocks")(item)
			} else {
				named(r, settings, "a list or a mapping of clocks", read)(item)
			}
		}
	}
}

func (r *reader) channel(e entry, at *provenance) Channel {
	c := Channel{Name: e.name, at: at}
	r.declaration(e.value, at, "kind", fields{
		"kind":   keyword(r, &c.Kind, at, "Kind", Binary, Broadcast, Multicast),
		"index":  r.indices(&c.Index, at),
		"urgent": r.flag(&c.Urgent, at, "Urgent"),
	})
	return c
}

// levels reads the priorities of channels.
func (r *reader) levels(into *[]string, at *provenance) func(*yaml.Node) {
	return func(n *yaml.Node) {
		for i, item := range r.items(n) {
			*into = append(*into, "")
			r.joined(&(*into)[i], ", ", at, indexed("Priorities", i))(item)
		}
	}
}

func (r *reader) whole(into *int, at *provenance, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		before := r.Count()
		number, err := strconv.Atoi(r.scalar(n, at, field))
		if err != nil && r.Count() == before {
			r.expected(n, "a whole number")
		}
		*into = number
	}
}

func (r *reader) messageNetwork(e entry, at *provenance) MessageNetwork {
	n := MessageNetwork{Name: e.name, at: at}
	r.fields(r.entries(e.value, `a network, which is a mapping with "delay" and "messages"`), at, fields{
		"delay":      r.text(&n.Delay, at, "Delay"),
		"loss":       r.text(&n.Loss, at, "Loss"),
		"duplicates": r.text(&n.Duplicates, at, "Duplicates"),
		"order":      keyword(r, &n.Order, at, "Order", AnyOrder, FIFO),
		"capacity":   r.text(&n.Capacity, at, "Capacity"),
		"messages": func(list *yaml.Node) {
			for _, item := range r.items(list) {
				if isScalar(item) {
					at := &provenance{pos: r.pos(item)}
					n.Messages = append(n.Messages, Message{Name: r.scalar(item, at, "Name"), at: at})
				} else {
					named(r, &n.Messages, "a list or a mapping of messages", r.message)(item)
				}
			}
		},
	})
	return n
}

func (r *reader) message(e entry, at *provenance) Message {
	m := Message{Name: e.name, at: at}
	r.structFields(&m.Fields)(e.value)
	return m
}
