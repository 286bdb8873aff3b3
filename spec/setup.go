package spec

import (
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// setup is the settings of one check, once the model's, the property's and the caller's are merged.
// What none of them sets is nil or empty.
type setup struct {
	semantics   *model.Semantics
	edges       *model.Edge
	liveness    *[]model.Liveness
	period      native.Text
	timeline    Timeline
	timelinePos source.Pos
	bound       int
	constants   map[string]native.Text
	slots       query.Slots
}

func (n *Network) setup(p Property, at site, given query.Settings, m *source.Mistakes) setup {
	s := setup{bound: p.Bound, constants: map[string]native.Text{}, slots: query.Slots{}}
	s.declared(Property{Semantics: n.Semantics, Edges: n.Edges, Liveness: n.Liveness, Sampling: n.Sampling}, n.site(), m)
	s.declared(p, at, m)
	for name, value := range n.set {
		s.constants[name] = setting(name, value)
	}
	s.given(given)
	if s.semantics == nil && len(n.Networks) > 0 {
		interleaved := model.Interleaved
		s.semantics = &interleaved
	}
	if s.timeline != "" && s.period.Value == "" && given.Sampling == nil {
		m.Addf(s.timelinePos, "sampling has no period; add one, as in {period: 1, time: %s}", s.timeline)
	}
	if s.bound < 0 {
		m.Addf(at.field("Bound"), "the bound is %d; it must be a number of steps, or be left out to cover every run", s.bound)
	}
	if n.imported == nil {
		n.knowsConstants(s.constants, m)
	}
	return s
}

// declared applies the settings of a property, or those of a model in the shape of one.
func (s *setup) declared(p Property, at site, m *source.Mistakes) {
	if p.Semantics != "" {
		// A misspelling counts as the semantics that raises no further errors.
		semantics, err := query.ParseSemantics(string(p.Semantics))
		m.AddAt(at.field("Semantics"), err)
		if err != nil {
			semantics = model.Interleaved
		}
		s.semantics = &semantics
	}
	if p.Edges != "" {
		edges, err := query.ParseEdges(string(p.Edges))
		m.AddAt(at.field("Edges"), err)
		s.edges = &edges
	}
	if len(p.Liveness) > 0 {
		liveness, err := query.ParseLiveness(converted[string](p.Liveness))
		m.AddAt(at.field("Liveness"), err)
		s.liveness = &liveness
	}
	if p.Sampling.Period != "" {
		s.period = at.text("Sampling.Period", p.Sampling.Period)
	}
	if p.Sampling.Time != "" {
		var err error
		s.timeline, err = parseTimeline(string(p.Sampling.Time))
		s.timelinePos = at.field("Sampling.Time")
		m.AddAt(s.timelinePos, err)
	}
	for i, c := range p.Constants {
		name, at := ast.Normal(c.Name), at.item("Constants", i, c.at)
		if _, twice := s.constants[name]; twice {
			m.Addf(at.pos(), "the constant %s is set twice; remove one", name)
		}
		s.constants[name] = at.text("Value", c.Value)
	}
}

func (s *setup) given(settings query.Settings) {
	if settings.Semantics != nil {
		s.semantics = settings.Semantics
	}
	if settings.Edges != nil {
		s.edges = settings.Edges
	}
	if settings.Liveness != nil {
		s.liveness = settings.Liveness
	}
	if settings.Bound != nil {
		s.bound = *settings.Bound
	}
	if settings.Sampling != nil {
		s.period = native.Named("sampling", *settings.Sampling)
	}
	for name, value := range settings.Constants {
		s.constants[ast.Normal(name)] = setting(name, value)
	}
}

// apply overrides the settings that net has.
func (s *setup) apply(net *model.Network) {
	if s.semantics != nil {
		net.Semantics = *s.semantics
	}
	if s.edges != nil {
		net.Edges = *s.edges
	}
	if s.liveness != nil {
		net.Liveness = slices.Clone(*s.liveness)
	}
	if net.Semantics == model.Interleaved {
		net.Edges = model.LeftClosed
	}
}

// fingerprint is the same for two setups under which a model and a formula have the same mistakes.
func (s *setup) fingerprint() string {
	parts := []string{"", s.period.Value}
	if s.semantics != nil {
		parts[0] = s.semantics.String()
	}
	for _, name := range slices.Sorted(maps.Keys(s.constants)) {
		parts = append(parts, name, s.constants[name].Value)
	}
	return strings.Join(parts, "\x00")
}

// setting is a constant's value that comes from Go or the command line.
func setting(name, value string) native.Text {
	return native.Named("the value given for "+name, value)
}

func (n *Network) knowsConstants(values map[string]native.Text, m *source.Mistakes) {
	if len(values) == 0 {
		return
	}
	declared := map[string]bool{}
	for _, c := range n.Constants {
		declared[ast.Normal(c.Name)] = true
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if declared[name] || m.Full() {
			continue
		}
		pos, cure := values[name].Pos, source.SuggestKey(name, declared)
		if pos.File == "" && n.at != nil {
			pos = source.Pos{File: n.at.pos.File}
		}
		if cure == "" {
			cure = `; declare it under "constants"`
		}
		m.Addf(pos, "the model has no constant %q to set%s", name, cure)
	}
}

// setConstants writes the values of Set into a network that has just been read.
func (n *Network) setConstants(set map[string]string, m *source.Mistakes) {
	values := map[string]native.Text{}
	for name, value := range set {
		values[ast.Normal(name)] = setting(name, value)
	}
	n.knowsConstants(values, m)
	for i, c := range n.Constants {
		if value, found := values[ast.Normal(c.Name)]; found {
			n.Constants[i].Value = value.Value
			c.at.record("Value", value.Origin)
		}
	}
	for i := range n.Properties {
		n.Properties[i].Constants = slices.DeleteFunc(n.Properties[i].Constants, func(c Constant) bool {
			_, found := values[ast.Normal(c.Name)]
			return found
		})
	}
}

func parseTimeline(name string) (Timeline, error) {
	return query.Choose("time", name, MonoInfinite, BiInfinite)
}

func converted[To, From ~string](list []From) []To {
	var result []To
	for _, item := range list {
		result = append(result, To(item))
	}
	return result
}
