package ast

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
)

// Templates returns the texts of the templates that a file without mistakes has instances of.
func (f *File) Templates() (all []query.Template) {
	var seen []*Template
	for _, p := range f.System {
		t, instance := f.templateOf(p)
		if t == nil {
			continue
		}
		if !slices.Contains(seen, t) {
			seen = append(seen, t)
			all = append(all, f.written(t, p))
		}
		if instance != "" {
			w := &all[slices.Index(seen, t)]
			w.Instances = append(w.Instances, instance)
		}
	}
	return all
}

// templateOf follows the instantiations that a process names, and returns the text of the first.
func (f *File) templateOf(p Process) (t *Template, instance string) {
	if p.Template != nil {
		return p.Template, ""
	}
	name := p.Text
	for _, decl := range slices.Backward(f.Decls) {
		if decl.Declared().Text != name {
			continue
		}
		switch decl := decl.(type) {
		case *Template:
			return decl, instance
		case *Instantiation:
			if instance == "" {
				instance = name + " = " + decl.Of.Text + "(" + join(decl.Args, (*Expr).String, ", ") + ")"
			}
			name = decl.Of.Text
		}
	}
	return nil, ""
}

func (f *File) written(t *Template, p Process) query.Template {
	w := query.Template{Name: t.Text, Initial: max(slices.Index(t.Locations, t.Initial), 0)}
	switch {
	case len(p.For) > 0:
		w.Name += "[" + p.For[0].Text + "] for " + binding(p.For[0])
	case len(t.Params) > 0:
		w.Name += "(" + join(t.Params, func(v *Variable) string { return v.Text }, ", ") + ")"
	}
	index := map[*Location]int{}
	for i, l := range t.Locations {
		index[l] = i
		w.Locations = append(w.Locations, query.Location{Name: l.Text, Notes: l.notes()})
	}
	for i, e := range t.Edges {
		edge := query.Edge{From: []int{index[e.From]}, To: index[e.To], Stays: e.From == e.To, Labels: f.labels(e)}
		// A list in `from` has become one edge for each location.
		if last := len(w.Edges) - 1; i > 0 && e.Pos == t.Edges[i-1].Pos && w.Edges[last].Labels == edge.Labels {
			if listed := &w.Edges[last]; listed.Stays && edge.Stays || e.To == t.Edges[i-1].To && listed.To == edge.To {
				listed.From = append(listed.From, edge.From[0])
				listed.Stays = listed.Stays && edge.Stays
				continue
			}
		}
		w.Edges = append(w.Edges, edge)
	}
	return w
}

func (l *Location) notes() (notes []string) {
	if l.Invariant != nil {
		notes = append(notes, l.Invariant.String())
	}
	if l.Urgency != model.Patient {
		notes = append(notes, [...]string{model.Urgent: "urgent", model.Committed: "committed"}[l.Urgency])
	}
	text := func(n Name) string { return n.Text }
	if len(l.Labels) > 0 {
		notes = append(notes, "is "+join(l.Labels, text, ", "))
	}
	if len(l.Defers) > 0 {
		notes = append(notes, "defers "+join(l.Defers, text, ", "))
	}
	return notes
}

func (f *File) labels(e *Edge) query.Labels {
	separator := ", "
	if f.Language == Native {
		separator = "; "
	}
	labels := query.Labels{
		Name:   e.Name.Text,
		Select: join(e.Select, binding, ", "),
		Do:     join(e.Do, func(s *Stmt) string { return s.Format(nil) }, separator),
	}
	if e.Guard != nil {
		labels.Guard = e.Guard.String()
	}
	switch sync := e.Sync; {
	case sync == nil:
	case sync.Span != nil:
		labels.Sync = sync.Span.String()
	default:
		labels.Sync = sync.Channel.String() + [...]string{model.Send: "!", model.Receive: "?"}[sync.Direction]
	}
	return labels
}

func binding(v *Variable) string { return v.Text + " in " + v.Type.Format(nil) }

func join[T any](items []T, text func(T) string, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}
