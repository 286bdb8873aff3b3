package spec

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// reader takes values from YAML nodes. It goes by what a scalar says and not by the type that YAML
// gives it, so `off`, `null`, `1` and "1" are all just text.
type reader struct {
	*document
	*mistakes
	values int
}

// resolve follows an alias and refuses a tag. It returns nil after a mistake.
func (r *reader) resolve(n *yaml.Node) *yaml.Node {
	const bytesPerValue = 16
	if r.exhausted() {
		return nil
	}
	alias := n
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if r.values += 1 + len(n.Value)/bytesPerValue; r.values > maxValues {
		r.addf(r.pos(alias), "with its aliases expanded, the file has more than %d values; use templates for what repeats", maxValues)
		return nil
	}
	origin := r.origin(n)
	tagged := n.Style&yaml.TaggedStyle != 0 || n.Kind == yaml.ScalarNode && hasBareTag(n, origin.Raw)
	if tagged && !standardTag.MatchString(origin.Raw) {
		r.addf(origin.Pos, "%s", negationCure)
		return nil
	}
	return n
}

func (r *reader) exhausted() bool { return r.values > maxValues || r.full() }

func (r *reader) expected(n *yaml.Node, what string) {
	found := map[yaml.Kind]string{yaml.MappingNode: "a mapping", yaml.SequenceNode: "a list"}[n.Kind]
	if n.Kind == yaml.ScalarNode {
		found = strconv.Quote(shortened(n.Value))
	}
	r.addf(r.pos(n), "expected %s, not %s", what, found)
}

func shortened(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return text
}

// entry is a key and its value.
type entry struct {
	name       string
	key, value *yaml.Node
}

// entries lists a mapping in order, with merged mappings in the place of their "<<".
func (r *reader) entries(n *yaml.Node, what string) []entry { return r.merged(n, what, 0) }

func (r *reader) merged(n *yaml.Node, what string, depth int) (all []entry) {
	const maxMerges = 20
	if n = r.resolve(n); n == nil || isNull(n) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		r.expected(n, what)
		return nil
	}
	if depth > maxMerges {
		r.addf(r.pos(n), "this mapping merges itself, or merges are more than %d deep; write it out", maxMerges)
		r.values = maxValues + 1
		return nil
	}
	own, taken := r.ownEntries(n)
	for _, e := range own {
		if e.key.Tag != "!!merge" {
			all = append(all, e)
			continue
		}
		sources := []*yaml.Node{e.value}
		if e.value.Kind == yaml.SequenceNode {
			sources = e.value.Content
		}
		for _, from := range sources {
			for _, e := range r.merged(from, "a mapping to merge", depth+1) {
				if taken[e.name] == nil {
					taken[e.name], all = e.key, append(all, e)
				}
			}
		}
	}
	return all
}

func (r *reader) ownEntries(n *yaml.Node) (own []entry, keys map[string]*yaml.Node) {
	keys = map[string]*yaml.Node{}
	for i := 0; i+1 < len(n.Content) && !r.exhausted(); i += 2 {
		switch key := r.resolve(n.Content[i]); {
		case key == nil:
		case key.Kind != yaml.ScalarNode:
			r.expected(key, "a name as the key")
		case keys[key.Value] != nil:
			r.addf(r.pos(key), "the key %q is given twice, first on line %d; remove or rename one", shortened(key.Value), keys[key.Value].Line)
		default:
			keys[key.Value], own = key, append(own, entry{key.Value, key, n.Content[i+1]})
		}
	}
	return own, keys
}

// fields says what to do with the value of each key that a mapping may have.
type fields map[string]func(*yaml.Node)

// fields reads entries into the declaration at a place.
func (r *reader) fields(entries []entry, at *place, known fields) {
	for _, e := range entries {
		read := known[e.name]
		if read == nil && !r.exhausted() {
			// Going on as if the key were spelt right spares the user the errors that would follow.
			meant := r.unknownKey(e, slices.Sorted(maps.Keys(known)))
			if !slices.ContainsFunc(entries, func(e entry) bool { return e.name == meant }) {
				read = known[meant]
			}
			at.flawed = at.flawed || read == nil
		}
		if read != nil {
			read(e.value)
		}
	}
}

// items lists a sequence. Anything else counts as a list of one, and nothing as an empty list.
func (r *reader) items(n *yaml.Node) []*yaml.Node {
	switch n = r.resolve(n); {
	case n == nil, isNull(n):
		return nil
	case n.Kind != yaml.SequenceNode:
		return []*yaml.Node{n}
	}
	for _, item := range n.Content {
		if n.Style&yaml.FlowStyle != 0 && item.Style == 0 && strings.Count(item.Value, "(") > strings.Count(item.Value, ")") {
			r.addf(r.pos(item), `inside [ ], YAML ends a value at ","; put the whole value in quotes, as in ["F(0,3) p"]`)
			return nil
		}
	}
	return n.Content
}

// scalar returns the text of a field, and records its place.
func (r *reader) scalar(n *yaml.Node, at *place, field string) string {
	if n = r.resolve(n); n != nil && n.Kind != yaml.ScalarNode {
		what := "a single value (in quotes, if it starts with a bracket)"
		if field == "Range" || field == "Index" {
			what = "a range such as 0..3"
		}
		r.expected(n, what)
	}
	if n == nil || n.Kind != yaml.ScalarNode {
		at.flawed = true
		return ""
	}
	at.record(field, r.origin(n))
	return strings.TrimSpace(n.Value)
}

func (r *reader) text(into *string, at *place, field string) func(*yaml.Node) {
	return func(n *yaml.Node) { *into = r.scalar(n, at, field) }
}

func (r *reader) texts(into *[]string, at *place, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		for _, item := range r.items(n) {
			before := r.count
			if text := r.scalar(item, at, indexed(field, len(*into))); r.count == before && !r.exhausted() {
				*into = append(*into, text)
			}
		}
	}
}

// joined reads a value, or a list of them, as one text.
func (r *reader) joined(into *string, separator string, at *place, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		var parts []string
		for _, item := range slices.Backward(r.items(n)) { // so that the first one's place is kept
			parts = append(parts, r.scalar(item, at, field))
		}
		slices.Reverse(parts)
		*into = strings.Join(parts, separator)
	}
}

func (r *reader) flag(into *bool, at *place, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		before := r.count
		switch strings.ToLower(r.scalar(n, at, field)) {
		case "true", "yes", "on":
			*into = true
		case "false", "no", "off":
		default:
			if r.count == before {
				r.expected(n, "true or false")
			}
		}
	}
}

// keyword reads the name of a setting in its proper spelling. A wrong one is left for validation.
func keyword[T ~string](r *reader, into *T, at *place, field string, choices ...T) func(*yaml.Node) {
	return func(n *yaml.Node) { *into = respelled(r.scalar(n, at, field), choices...) }
}

// isScalar reports whether n is a short form that stands for a mapping.
func isScalar(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode || n.Kind == yaml.AliasNode && n.Alias.Kind == yaml.ScalarNode
}
