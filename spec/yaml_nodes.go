package spec

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// reader takes values from YAML nodes. It goes by what a scalar says and not by the type that YAML
// gives it, so `off`, `null`, `1` and "1" are all just text.
type reader struct {
	*document
	*source.Mistakes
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
	r.values += 1 + len(n.Value)/bytesPerValue
	if r.values > maxValues {
		r.Addf(r.pos(alias), "with its aliases expanded, the file has more than %d values; use templates for what repeats", maxValues)
		return nil
	}
	origin := r.origin(n)
	tagged := n.Style&yaml.TaggedStyle != 0 || n.Kind == yaml.ScalarNode && hasBareTag(n, origin.Raw)
	if tagged && !standardTag.MatchString(origin.Raw) {
		r.Addf(origin.Pos, "%s", negationCure)
		return nil
	}
	return n
}

func (r *reader) exhausted() bool { return r.values > maxValues || r.Full() }

func (r *reader) expected(n *yaml.Node, what string) {
	found := map[yaml.Kind]string{yaml.MappingNode: "a mapping", yaml.SequenceNode: "a list"}[n.Kind]
	if n.Kind == yaml.ScalarNode {
		found = strconv.Quote(source.Shorten(n.Value, longestQuote))
	}
	r.Addf(r.pos(n), "expected %s, not %s", what, found)
}

// longestQuote is how many characters of a key or a value a message shows.
const longestQuote = 60

// entry is a key and its value.
type entry struct {
	name       string
	key, value *yaml.Node
}

// entries lists a mapping in order, with merged mappings in the place of their "<<".
func (r *reader) entries(n *yaml.Node, what string) []entry { return r.merged(n, what, 0) }

func (r *reader) merged(n *yaml.Node, what string, depth int) (all []entry) {
	const maxMerges = 20
	n = r.resolve(n)
	if n == nil || isNull(n) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		r.expected(n, what)
		return nil
	}
	if depth > maxMerges {
		r.Addf(r.pos(n), "this mapping merges itself, or merges are more than %d deep; write it out", maxMerges)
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
					taken[e.name] = e.key
					all = append(all, e)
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
			r.Addf(r.pos(key), "the key %q is given twice, first on line %d; remove or rename one", source.Shorten(key.Value, longestQuote), keys[key.Value].Line)
		default:
			keys[key.Value] = key
			own = append(own, entry{key.Value, key, n.Content[i+1]})
		}
	}
	return own, keys
}

// fields says what to do with the value of each key that a mapping may have.
type fields map[string]func(*yaml.Node)

// fields reads entries into the declaration at a place.
func (r *reader) fields(entries []entry, at *provenance, known fields) {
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

// withoutAnchorHolders drops the keys at the top that are there only for aliases to refer to.
func withoutAnchorHolders(entries []entry, known fields) []entry {
	used := map[*yaml.Node]bool{}
	for _, e := range entries {
		if known[e.name] != nil {
			markUsed(e.value, used)
		}
	}
	return slices.DeleteFunc(entries, func(e entry) bool {
		if strings.HasPrefix(e.name, "x-") {
			return true
		}
		if e.value.Anchor == "" || !used[e.value] {
			return false
		}
		_, isKeyOrNearly := source.Nearest(e.name, slices.Collect(maps.Keys(known)))
		return !isKeyOrNearly
	})
}

// markUsed marks the anchored nodes that can be reached from n.
func markUsed(n *yaml.Node, used map[*yaml.Node]bool) {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if used[n] {
		return
	}
	if n.Anchor != "" {
		used[n] = true
	}
	for _, child := range n.Content {
		markUsed(child, used)
	}
}

// items lists a sequence. Anything else counts as a list of one, and nothing as an empty list.
func (r *reader) items(n *yaml.Node) []*yaml.Node {
	n = r.resolve(n)
	switch {
	case n == nil, isNull(n):
		return nil
	case n.Kind != yaml.SequenceNode:
		return []*yaml.Node{n}
	}
	for _, item := range n.Content {
		if n.Style&yaml.FlowStyle != 0 && item.Style == 0 && strings.Count(item.Value, "(") > strings.Count(item.Value, ")") {
			r.Addf(r.pos(item), `inside [ ], YAML ends a value at ","; put the whole value in quotes, as in ["F(0,3) p"]`)
			return nil
		}
	}
	return n.Content
}

// scalar returns the text of a field, and records its place.
func (r *reader) scalar(n *yaml.Node, at *provenance, field string) string {
	n = r.resolve(n)
	if n != nil && n.Kind != yaml.ScalarNode {
		what := "a single value (in quotes, if it starts with a bracket)"
		if field == "Range" || field == "Index" {
			what = "a range such as 0..3"
		}
		if field == "Delay" {
			what = "a range such as 1ms..10ms"
		}
		if n.Kind == yaml.SequenceNode && (field == "Receive" || field == "Send" || field == "To") {
			what = "one name (for several, write a transition for each)"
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

func (r *reader) text(into *string, at *provenance, field string) func(*yaml.Node) {
	return func(n *yaml.Node) { *into = r.scalar(n, at, field) }
}

func (r *reader) texts(into *[]string, at *provenance, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		for _, item := range r.items(n) {
			before := r.Count()
			text := r.scalar(item, at, indexed(field, len(*into)))
			if r.Count() == before && !r.exhausted() {
				*into = append(*into, text)
			}
		}
	}
}

// joined reads a value, or a list of them, as one text.
func (r *reader) joined(into *string, separator string, at *provenance, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		var parts []string
		for _, item := range slices.Backward(r.items(n)) { // so that the first one's place is kept
			parts = append(parts, r.scalar(item, at, field))
		}
		slices.Reverse(parts)
		*into = strings.Join(parts, separator)
	}
}

func (r *reader) flag(into *bool, at *provenance, field string) func(*yaml.Node) {
	return func(n *yaml.Node) {
		before := r.Count()
		switch strings.ToLower(r.scalar(n, at, field)) {
		case "true", "yes", "on":
			*into = true
		case "false", "no", "off":
		default:
			if r.Count() == before {
				r.expected(n, "true or false")
			}
		}
	}
}

// keyword reads the name of a setting in its proper spelling. A wrong one is left for validation.
func keyword[T ~string](r *reader, into *T, at *provenance, field string, choices ...T) func(*yaml.Node) {
	return func(n *yaml.Node) { *into = respelled(r.scalar(n, at, field), choices...) }
}

// isScalar reports whether n is a short form that stands for a mapping.
func isScalar(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode || n.Kind == yaml.AliasNode && n.Alias.Kind == yaml.ScalarNode
}
