<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>const int MAX = 3; int[0,MAX] flow;</declaration>
  <template>
    <name>Valve</name>
    <parameter>const int least</parameter>
    <declaration>clock x;</declaration>
    <location id="a"><name>shut</name></location>
    <location id="b"><name>open</name><label kind="invariant">x &lt;= 4</label></location>
    <init ref="a"/>
    <transition>
      <source ref="a"/><target ref="b"/>
      <label kind="select">n : int[1,MAX]</label>
      <label kind="assignment">flow = n, x = 0</label>
    </transition>
    <transition>
      <source ref="b"/><target ref="a"/>
      <label kind="guard">x &gt;= least</label>
      <label kind="assignment">flow = 0</label>
    </transition>
  </template>
  <system>V = Valve(1); system V;</system>
  <queries>
    <query><formula>A[] V.open imply flow &gt; 0</formula></query>
    <query><formula>E&lt;&gt; flow == 3</formula></query>
  </queries>
</nta>
