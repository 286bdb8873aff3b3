package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// warnOfUnusedMessages goes by the text for what is sent, since a constant may switch a send off.
func (e env) warnOfUnusedMessages() {
	sent, heard := e.sentByName(), map[*message]bool{}
	warned := map[source.Pos]bool{}
	warn := func(pos source.Pos, format string, args ...any) {
		if !warned[pos] {
			warned[pos] = true
			e.warn(pos, format, args...)
		}
	}
	for a := range e.net.Automata {
		for _, l := range e.mail.listeners[a] {
			heard[l.message] = true
			if !sent[l.message.Text] {
				warn(l.edge.Sync.Pos, "nothing sends %s, so this transition is never taken; add a statement such as send %[1]s to %s", l.message.Text, e.net.Automata[a].Name)
			}
		}
	}
	for _, r := range e.mail.routes {
		heard[r.message] = true
		if !slices.ContainsFunc(e.mail.listeners[r.to], func(l *listener) bool { return l.message == r.message }) {
			warn(r.pos, `%s never receives %s, so it is always dropped; give it a transition with "receive: %[2]s"`, e.processes[r.to].template.Text, r.Text)
		}
	}
	for _, n := range e.mail.networks {
		for _, m := range n.messages {
			if !heard[m] {
				warn(m.Pos, `nobody receives %s; add a transition with "receive: %[1]s", or remove the message`, m.Text)
			}
		}
	}
}

func (e env) sentByName() map[string]bool {
	sent := map[string]bool{}
	note := func(s *ast.Stmt) {
		if s.Kind == ast.Send {
			name, _ := s.Message()
			sent[name.Name] = true
		}
	}
	for _, f := range e.functions {
		f.Body.Walk(note)
	}
	for _, entry := range e.file.System {
		for _, edge := range entry.Template.Edges {
			for _, s := range edge.Do {
				s.Walk(note)
			}
		}
	}
	return sent
}
