package uppaal_test

import (
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

const valve = `<?xml version="1.0" encoding="iso-8859-1"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'flat-1_2.dtd'>
<nta>
<declaration><![CDATA[int[0,3] level; // <&>
chan fill;]]></declaration>
<template><name x="1" y="2">Valve</name><declaration>clock x;</declaration>
<location id="id0"><name> shut </name><label kind="invariant">x &lt;= 5</label><label kind="exponentialrate">0.5</label></location>
<location id="id1"><committed/><label kind="comments">it's ≥ nothing</label></location>
<branchpoint id="id2"/>
<init ref="id0"/>
<transition controllable="false"><source ref="id0"/><target ref="id2"/>
<label kind="guard">x &gt; 1 &amp;&amp; <!-- not full --> level &lt; 3</label><label kind="assignment">x = 0</label><nail x="0" y="0"/></transition>
<transition><source ref="id2"/><target ref="id1"/><label kind="assignment">level++</label><label kind="probability">0.9</label></transition>
<transition><source ref="id2"/><target ref="id0"/><label kind="guard">// none</label></transition>
</template>
<template><name>Unused</name><declaration>import "pressure.so" { int read(); };</declaration></template>
<lsc><name>Chart</name></lsc>
<system>Scenario = Chart(1); system Valve; progress { level; } gantt { V: Valve.shut -> 1; }</system>
<queries>
<query><formula></formula><comment>A heading</comment></query>
<query><formula>// E&lt;&gt; false</formula></query>
<query><formula>E&lt;&gt; level == 3 and
	Valve.shut</formula></query>
</queries>
</nta>`

func TestXML(t *testing.T) {
	m, err := uppaal.Read("valve.xml", valve)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "queries", list(m.Queries, func(q *ast.Query) string { return q.Pos.String() + ": " + q.Text }),
		"valve.xml:22:17: query 1: E<> level == 3 and Valve.shut")
	imported, err := elab.Build(m, elab.Options{})
	if err != nil {
		t.Fatal(err)
	}
	a := imported.Net.Automata[0]
	expect(t, "locations", list(a.Locations, func(l model.Location) string { return l.Name + "{" + l.Invariant.Text + "}" }), "shut{x <= 5} _id1{}")
	expect(t, "urgency", a.Locations[1].Urgency, model.Committed)
	expect(t, "transitions", list(a.Transitions, func(t model.Transition) string {
		return a.Locations[t.To].Name + "{" + t.Text.Guard + "; " + t.Text.Do + "}"
	}), "_id1{x > 1 && level < 3; x = 0, level++} shut{x > 1 && level < 3; x = 0}")
	expect(t, "place", a.Transitions[0].Pos.String(), "valve.xml:11:1: template Valve, edge shut -> _id2")
}

func TestMistakesInXML(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"level &lt; 3", "levl &lt; 3", `valve.xml:12:59: template Valve, guard of shut -> _id2: levl is not declared; did you mean "level"?`},
		{"chan fill;", "chan fill", `valve.xml:5:10: declarations: the text ends too soon; add ";"`},
		{"x &lt;= 5", "x <= 5", "valve.xml:7:65: this is not well-formed XML"},
		{"x &lt;= 5", "x' == 0", "valve.xml:7:63: template Valve, invariant of shut: stopwatches and clock rates (x')"},
		{"x &lt;= 5", "&secret;", "invalid character entity &secret;"},
		{`kind="assignment">x`, `kind="asignment">x`, `no label of kind "asignment"; did you mean "assignment"?`},
		{`kind="assignment">x = 0`, `kind="guard">x == 0`, "this is a second guard label"},
		{`<init ref="id0"/>`, "", "template Valve: the template has no initial location"},
		{`<target ref="id1"/>`, `<target ref="nowhere"/>`, `valve.xml:13:32: there is no location "nowhere"`},
		{"system Valve", "system Unused", "valve.xml:16:43: template Unused, declarations: external functions are not supported"},
		{"system Valve", "system Scenario", "live sequence charts are not supported"},
		{"</nta>", "", "not well-formed XML"},
		{valve, "<html/>", "no <nta> element"},
		{valve, "", "no <nta> element"},
	} {
		_, err := load("valve.xml", strings.Replace(valve, c.from, c.to, 1), nil)
		expectError(t, err, c.want)
	}
}
