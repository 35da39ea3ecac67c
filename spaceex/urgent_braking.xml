<?xml version="1.0" encoding="UTF-8"?>
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="Leader">
    <param name="x" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <location id="1" name="anyhow" x="178.0" y="116.0" width="136.0" height="72.0">
      <flow>0 &lt;= x' &lt;= 20</flow>
    </location>
  </component>
  <component id="Follower">
    <param name="v" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="x" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="t" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="x_2" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <location id="1" name="running" x="202.0" y="152.0" width="184.0" height="144.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
x - x_2 &lt;= -300</invariant>
      <flow>-1.5 &lt;= v' &lt;= 0.5 &amp;
t' == 0 &amp;
x' == v</flow>
    </location>
    <location id="2" name="reacting" x="606.0" y="152.0" width="184.0" height="144.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 0</invariant>
      <flow>-1.5 &lt;= v' &lt;= 0.5 &amp;
t' == 1 &amp;
x' == v</flow>
    </location>
    <location id="3" name="braking" x="606.0" y="456.0" width="128.0" height="126.0">
      <invariant>0 &lt;= v &lt;= 20</invariant>
      <flow>v' == -1.5 &amp;
t' == 0 &amp;
x' == v</flow>
    </location>
    <location id="4" name="standing" x="202.0" y="456.0" width="128.0" height="126.0">
      <invariant>0 &lt;= v &lt;= 20</invariant>
      <flow>v' == 0 &amp;
t' == 0 &amp;
x' == v</flow>
    </location>
    <transition source="1" target="2">
      <guard>x - x_2 &gt;= -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-36.0" width="152.0" height="72.0"/>
      <middlepoint x="404.0" y="122.0"/>
    </transition>
    <transition source="2" target="3">
      <labelposition x="-48.0" y="-18.0" width="96.0" height="36.0"/>
      <middlepoint x="636.0" y="304.0"/>
    </transition>
    <transition source="3" target="4">
      <guard>v == 0</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="404.0" y="486.0"/>
    </transition>
    <transition source="4" target="1">
      <guard>x - x_2 &lt; -300</guard>
      <labelposition x="-72.0" y="-27.0" width="144.0" height="54.0"/>
      <middlepoint x="172.0" y="304.0"/>
    </transition>
  </component>
  <component id="urgent_braking">
    <param name="leader.x" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <bind component="Leader" as="leader" x="158.0" y="116.0">
      <map key="x">leader.x</map>
    </bind>
    <bind component="Follower" as="follower" x="474.0" y="116.0">
      <map key="x_2">leader.x</map>
    </bind>
  </component>
</sspaceex>
