<?xml version="1.0" encoding="UTF-8"?>
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="Train">
    <param name="v" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="x" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="near_stop" type="label" local="false"/>
    <param name="stop_leave" type="label" local="false"/>
    <location id="1" name="near" x="186.0" y="143.0" width="152.0" height="126.0">
      <invariant>0 &lt;= v &lt;= 16 &amp;
-1000 &lt;= x &lt;= 0</invariant>
      <flow>v' == -0.128 &amp;
x' == v</flow>
    </location>
    <location id="2" name="stop" x="558.0" y="143.0" width="104.0" height="90.0">
      <flow>v' == 0 &amp;
x' == 0</flow>
    </location>
    <location id="3" name="leave" x="558.0" y="429.0" width="136.0" height="108.0">
      <invariant>0 &lt;= v &lt;= 16</invariant>
      <flow>v' == 0.128 &amp;
x' == v</flow>
    </location>
    <transition source="1" target="2">
      <label>near_stop</label>
      <guard>x &gt;= -0.5</guard>
      <assignment>v' == 0 &amp;
x' == 0</assignment>
      <labelposition x="-52.0" y="-54.0" width="104.0" height="108.0"/>
      <middlepoint x="372.0" y="113.0"/>
    </transition>
    <transition source="2" target="3">
      <label>stop_leave</label>
      <labelposition x="-56.0" y="-27.0" width="112.0" height="54.0"/>
      <middlepoint x="588.0" y="286.0"/>
    </transition>
  </component>
  <component id="Door">
    <param name="y" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="open" type="label" local="false"/>
    <param name="close" type="label" local="false"/>
    <param name="shut_closed" type="label" local="false"/>
    <location id="1" name="closed" x="186.0" y="134.0" width="136.0" height="108.0">
      <invariant>0 &lt;= y &lt;= 2</invariant>
      <flow>y' == 0 &amp;
closing' == 0</flow>
    </location>
    <location id="2" name="part" x="558.0" y="134.0" width="136.0" height="108.0">
      <invariant>0 &lt;= y &lt;= 2</invariant>
      <flow>y' == 1 &amp;
closing' == 0</flow>
    </location>
    <location id="3" name="open" x="558.0" y="402.0" width="136.0" height="108.0">
      <invariant>0 &lt;= y &lt;= 2</invariant>
      <flow>y' == 0 &amp;
closing' == 0</flow>
    </location>
    <location id="4" name="shut" x="186.0" y="402.0" width="152.0" height="108.0">
      <invariant>0 &lt;= y &lt;= 2</invariant>
      <flow>-1 &lt;= y' &lt;= 0 &amp;
closing' == 0</flow>
    </location>
    <transition source="1" target="2">
      <label>open</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="372.0" y="104.0"/>
    </transition>
    <transition source="2" target="3">
      <guard>y == 2</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="588.0" y="268.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close</label>
      <assignment>closing' == 1</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="372.0" y="432.0"/>
    </transition>
    <transition source="3" target="4">
      <guard>closing == 1</guard>
      <labelposition x="-64.0" y="-27.0" width="128.0" height="54.0"/>
      <middlepoint x="372.0" y="462.0"/>
    </transition>
    <transition source="4" target="2">
      <guard>y &gt; 0</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="342.0" y="238.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed</label>
      <guard>y == 0</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-68.0" y="-45.0" width="136.0" height="90.0"/>
      <middlepoint x="156.0" y="268.0"/>
    </transition>
  </component>
  <component id="Controller">
    <param name="z" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="near_stop" type="label" local="false"/>
    <param name="open2" type="label" local="false"/>
    <param name="open1" type="label" local="false"/>
    <param name="close1" type="label" local="false"/>
    <param name="close2" type="label" local="false"/>
    <param name="stop_leave" type="label" local="false"/>
    <location id="1" name="idle" x="186.0" y="125.0" width="96.0" height="72.0">
      <flow>z' == 1</flow>
    </location>
    <location id="2" name="about_to_open2" x="558.0" y="125.0" width="144.0" height="90.0">
      <invariant>z &lt;= 5</invariant>
      <flow>z' == 1</flow>
    </location>
    <location id="3" name="about_to_open1" x="930.0" y="125.0" width="144.0" height="90.0">
      <invariant>z &lt;= 5</invariant>
      <flow>z' == 1</flow>
    </location>
    <location id="4" name="boarding" x="930.0" y="375.0" width="96.0" height="90.0">
      <invariant>z &lt;= 6</invariant>
      <flow>z' == 1</flow>
    </location>
    <location id="5" name="ring" x="558.0" y="375.0" width="96.0" height="90.0">
      <invariant>z &lt;= 9</invariant>
      <flow>z' == 1</flow>
    </location>
    <location id="6" name="about_to_close1" x="186.0" y="375.0" width="152.0" height="90.0">
      <invariant>z &lt;= 5</invariant>
      <flow>z' == 1</flow>
    </location>
    <location id="7" name="about_to_close2" x="186.0" y="625.0" width="152.0" height="72.0">
      <flow>z' == 1</flow>
    </location>
    <location id="8" name="start" x="558.0" y="625.0" width="96.0" height="72.0">
      <flow>z' == 1</flow>
    </location>
    <transition source="1" target="2">
      <label>near_stop</label>
      <assignment>z' == 0</assignment>
      <labelposition x="-52.0" y="-36.0" width="104.0" height="72.0"/>
      <middlepoint x="372.0" y="95.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2</label>
      <guard>z == 5</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-48.0" y="-45.0" width="96.0" height="90.0"/>
      <middlepoint x="744.0" y="95.0"/>
    </transition>
    <transition source="3" target="4">
      <label>open1</label>
      <guard>z == 5</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-48.0" y="-45.0" width="96.0" height="90.0"/>
      <middlepoint x="960.0" y="250.0"/>
    </transition>
    <transition source="4" target="5">
      <guard>z == 6</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="744.0" y="405.0"/>
    </transition>
    <transition source="5" target="6">
      <guard>z == 9</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="372.0" y="405.0"/>
    </transition>
    <transition source="6" target="7">
      <label>close1</label>
      <guard>z == 5</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-48.0" y="-45.0" width="96.0" height="90.0"/>
      <middlepoint x="216.0" y="500.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2</label>
      <guard>z &gt;= 5 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-64.0" y="-54.0" width="128.0" height="108.0"/>
      <middlepoint x="372.0" y="595.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
closing_2 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-72.0" y="-54.0" width="144.0" height="108.0"/>
      <middlepoint x="342.0" y="405.0"/>
    </transition>
  </component>
  <component id="Monitor">
    <param name="t" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="close2" type="label" local="false"/>
    <param name="shut_closed1" type="label" local="false"/>
    <location id="1" name="idle" x="158.0" y="116.0" width="96.0" height="72.0">
      <flow>t' == 0</flow>
    </location>
    <location id="2" name="timing" x="474.0" y="116.0" width="96.0" height="72.0">
      <flow>t' == 1</flow>
    </location>
    <location id="3" name="held" x="158.0" y="348.0" width="96.0" height="72.0">
      <flow>t' == 0</flow>
    </location>
    <location id="4" name="error" x="474.0" y="348.0" width="96.0" height="72.0">
      <flow>t' == 0</flow>
    </location>
    <transition source="2" target="3">
      <label>close2</label>
      <guard>t &gt;= 5</guard>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="346.0" y="262.0"/>
    </transition>
    <transition source="2" target="4">
      <label>close2</label>
      <guard>t &lt; 5</guard>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="504.0" y="232.0"/>
    </transition>
    <transition source="4" target="4">
      <label>shut_closed1</label>
      <labelposition x="-64.0" y="-27.0" width="128.0" height="54.0"/>
      <middlepoint x="474.0" y="259.0"/>
    </transition>
    <transition source="4" target="4">
      <label>close2</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="504.0" y="259.0"/>
    </transition>
    <transition source="1" target="2">
      <label>shut_closed1</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="316.0" y="86.0"/>
    </transition>
    <transition source="2" target="2">
      <label>shut_closed1</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="474.0" y="27.0"/>
    </transition>
    <transition source="3" target="2">
      <label>shut_closed1</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="286.0" y="202.0"/>
    </transition>
    <transition source="1" target="4">
      <label>close2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="346.0" y="202.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="316.0" y="318.0"/>
    </transition>
  </component>
  <component id="platform_doors_original">
    <param name="traindoor.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="near_stop" type="label" local="false"/>
    <param name="stop_leave" type="label" local="false"/>
    <param name="open1" type="label" local="false"/>
    <param name="close1" type="label" local="false"/>
    <param name="shut_closed1" type="label" local="false"/>
    <param name="open2" type="label" local="false"/>
    <param name="close2" type="label" local="false"/>
    <param name="shut_closed2" type="label" local="false"/>
    <bind component="Train" as="train" x="198.0" y="179.0">
      <map key="near_stop">near_stop</map>
      <map key="stop_leave">stop_leave</map>
    </bind>
    <bind component="Door" as="traindoor" x="594.0" y="179.0">
      <map key="closing">traindoor.closing</map>
      <map key="open">open1</map>
      <map key="close">close1</map>
      <map key="shut_closed">shut_closed1</map>
    </bind>
    <bind component="Door" as="screendoor" x="990.0" y="179.0">
      <map key="closing">screendoor.closing</map>
      <map key="open">open2</map>
      <map key="close">close2</map>
      <map key="shut_closed">shut_closed2</map>
    </bind>
    <bind component="Controller" as="controller" x="990.0" y="537.0">
      <map key="near_stop">near_stop</map>
      <map key="open2">open2</map>
      <map key="open1">open1</map>
      <map key="close1">close1</map>
      <map key="close2">close2</map>
      <map key="closing">traindoor.closing</map>
      <map key="stop_leave">stop_leave</map>
      <map key="closing_2">screendoor.closing</map>
    </bind>
    <bind component="Monitor" as="monitor" x="594.0" y="537.0">
      <map key="close2">close2</map>
      <map key="shut_closed1">shut_closed1</map>
    </bind>
  </component>
</sspaceex>
