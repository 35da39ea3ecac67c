<?xml version="1.0" encoding="UTF-8"?>
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="LineTrain">
    <param name="x" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="v" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="t" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="mark" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="returned" type="int" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_depot" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_stop" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_reversing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_depot_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="direction_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="x_2" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="enter_0" type="label" local="false"/>
    <param name="stop_leave_0" type="label" local="false"/>
    <param name="reverse_0" type="label" local="false"/>
    <param name="near_stop_0" type="label" local="false"/>
    <param name="brake_0" type="label" local="false"/>
    <param name="release_0" type="label" local="false"/>
    <location id="1" name="depot" x="210.0" y="242.0" width="176.0" height="270.0">
      <invariant>v == 0 &amp;
t &lt;= 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="2" name="stop_0_0" x="630.0" y="242.0" width="176.0" height="306.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="3" name="stop_0_1" x="1050.0" y="242.0" width="200.0" height="306.0">
      <invariant>2283.5 &lt;= x &lt;= 2284 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="4" name="stop_0_2" x="1470.0" y="242.0" width="200.0" height="306.0">
      <invariant>3291.5 &lt;= x &lt;= 3292 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="5" name="stop_0_3" x="1890.0" y="242.0" width="200.0" height="306.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="6" name="stop_1_0" x="2310.0" y="242.0" width="176.0" height="306.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="7" name="stop_1_1" x="2730.0" y="242.0" width="200.0" height="306.0">
      <invariant>5804.5 &lt;= x &lt;= 5805 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="8" name="stop_1_2" x="3150.0" y="242.0" width="200.0" height="306.0">
      <invariant>6812.5 &lt;= x &lt;= 6813 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="9" name="stop_1_3" x="3150.0" y="726.0" width="200.0" height="306.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="10" name="reversing_0_0" x="630.0" y="2662.0" width="176.0" height="324.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="11" name="reversing_0_1" x="210.0" y="2662.0" width="200.0" height="324.0">
      <invariant>2283.5 &lt;= x &lt;= 2284 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="12" name="reversing_0_2" x="210.0" y="3146.0" width="200.0" height="324.0">
      <invariant>3291.5 &lt;= x &lt;= 3292 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="13" name="reversing_0_3" x="1470.0" y="726.0" width="200.0" height="324.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="14" name="reversing_1_0" x="630.0" y="3146.0" width="176.0" height="324.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="15" name="reversing_1_1" x="1050.0" y="3146.0" width="200.0" height="324.0">
      <invariant>5804.5 &lt;= x &lt;= 5805 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="16" name="reversing_1_2" x="1470.0" y="3146.0" width="200.0" height="324.0">
      <invariant>6812.5 &lt;= x &lt;= 6813 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="17" name="reversing_1_3" x="210.0" y="1210.0" width="200.0" height="324.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="18" name="accelerating_0_0" x="1470.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= -500 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="19" name="accelerating_0_1" x="2730.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 1784 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="20" name="accelerating_0_2" x="2310.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 2792 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="21" name="accelerating_0_3" x="1890.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 8597 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="22" name="accelerating_1_0" x="1050.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= -500 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="23" name="accelerating_1_1" x="1050.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 5305 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="24" name="accelerating_1_2" x="630.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 6313 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="25" name="accelerating_1_3" x="210.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 8597 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="26" name="cruising" x="630.0" y="1210.0" width="192.0" height="288.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
x &lt;= mark</invariant>
      <flow>v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="27" name="slowing_0_0" x="1470.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="28" name="slowing_0_1" x="1890.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 2284 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="29" name="slowing_0_2" x="2310.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 3292 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="30" name="slowing_0_3" x="2730.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="31" name="slowing_1_0" x="3150.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="32" name="slowing_1_1" x="3150.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= 5805 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="33" name="slowing_1_2" x="2730.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= 6813 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="34" name="slowing_1_3" x="2310.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="35" name="closing_in_0_0" x="630.0" y="1694.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0 &amp;
2*x &lt;= mark</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="36" name="closing_in_0_1" x="210.0" y="1694.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1 &amp;
2*x - mark &lt;= 2284</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="37" name="closing_in_0_2" x="210.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2 &amp;
2*x - mark &lt;= 3292</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="38" name="closing_in_0_3" x="630.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3 &amp;
2*x - mark &lt;= 9097</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="39" name="closing_in_1_0" x="1050.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0 &amp;
2*x &lt;= mark</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="40" name="closing_in_1_1" x="1470.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1 &amp;
2*x - mark &lt;= 5805</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="41" name="closing_in_1_2" x="1890.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2 &amp;
2*x - mark &lt;= 6813</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="42" name="closing_in_1_3" x="2310.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3 &amp;
2*x - mark &lt;= 9097</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="43" name="easing_0_0" x="2730.0" y="2178.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="44" name="easing_0_1" x="3150.0" y="2178.0" width="192.0" height="324.0">
      <invariant>x &lt;= 2284 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="45" name="easing_0_2" x="3150.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 3292 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="46" name="easing_0_3" x="2730.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="47" name="easing_1_0" x="2310.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="48" name="easing_1_1" x="1890.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 5805 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="49" name="easing_1_2" x="1470.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 6813 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="50" name="easing_1_3" x="1050.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="51" name="braking" x="1050.0" y="1210.0" width="192.0" height="252.0">
      <invariant>0 &lt;= v &lt;= 20</invariant>
      <flow>v' == -1.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="52" name="halted" x="1890.0" y="1694.0" width="176.0" height="270.0">
      <invariant>v == 0 &amp;
t &lt;= 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <transition source="1" target="2">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="420.0" y="212.0"/>
    </transition>
    <transition source="1" target="3">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="630.0" y="212.0"/>
    </transition>
    <transition source="1" target="4">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="840.0" y="212.0"/>
    </transition>
    <transition source="1" target="5">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1050.0" y="212.0"/>
    </transition>
    <transition source="1" target="6">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1260.0" y="212.0"/>
    </transition>
    <transition source="1" target="7">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1470.0" y="212.0"/>
    </transition>
    <transition source="1" target="8">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1680.0" y="212.0"/>
    </transition>
    <transition source="1" target="9">
      <label>enter_0</label>
      <guard>t == 0</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_0</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_0</label>
      <guard>direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="424.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_0</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="394.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_0</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="364.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_0</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_0</label>
      <guard>direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="424.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_0</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="394.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_0</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="364.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_0</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_0</label>
      <guard>direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="424.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_0</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="394.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_0</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="364.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_0</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_0</label>
      <guard>direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="544.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_0</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="574.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_0</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="604.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_0</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_0</label>
      <guard>direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="544.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_0</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="574.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_0</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="604.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_0</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_0</label>
      <guard>direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="544.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_0</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="574.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_0</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="604.0"/>
    </transition>
    <transition source="5" target="13">
      <label>stop_leave_0</label>
      <assignment>t' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 1</assignment>
      <labelposition x="-88.0" y="-54.0" width="176.0" height="108.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="9" target="17">
      <label>stop_leave_0</label>
      <assignment>t' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 1</assignment>
      <labelposition x="-88.0" y="-54.0" width="176.0" height="108.0"/>
      <middlepoint x="1710.0" y="998.0"/>
    </transition>
    <transition source="10" target="6">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1440.0" y="1422.0"/>
    </transition>
    <transition source="11" target="6">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1230.0" y="1422.0"/>
    </transition>
    <transition source="12" target="6">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1230.0" y="1664.0"/>
    </transition>
    <transition source="13" target="6">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1860.0" y="454.0"/>
    </transition>
    <transition source="14" target="2">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="600.0" y="1694.0"/>
    </transition>
    <transition source="15" target="2">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="810.0" y="1724.0"/>
    </transition>
    <transition source="16" target="2">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1020.0" y="1724.0"/>
    </transition>
    <transition source="17" target="2">
      <label>reverse_0</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="390.0" y="696.0"/>
    </transition>
    <transition source="18" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == -500</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1020.0" y="1482.0"/>
    </transition>
    <transition source="19" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 1784</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1710.0" y="998.0"/>
    </transition>
    <transition source="20" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 2792</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1500.0" y="998.0"/>
    </transition>
    <transition source="21" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 8597</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1290.0" y="998.0"/>
    </transition>
    <transition source="22" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == -500</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="810.0" y="1482.0"/>
    </transition>
    <transition source="23" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 5305</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="870.0" y="998.0"/>
    </transition>
    <transition source="24" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 6313</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="660.0" y="968.0"/>
    </transition>
    <transition source="25" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 8597</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="450.0" y="938.0"/>
    </transition>
    <transition source="18" target="26">
      <guard>x &gt;= -500.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark</assignment>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="990.0" y="1512.0"/>
    </transition>
    <transition source="19" target="26">
      <guard>x &gt;= 1783.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 2284</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="1740.0" y="1028.0"/>
    </transition>
    <transition source="20" target="26">
      <guard>x &gt;= 2791.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 3292</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="1530.0" y="1028.0"/>
    </transition>
    <transition source="21" target="26">
      <guard>x &gt;= 8596.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 9097</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="1320.0" y="1028.0"/>
    </transition>
    <transition source="22" target="26">
      <guard>x &gt;= -500.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark</assignment>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="780.0" y="1512.0"/>
    </transition>
    <transition source="23" target="26">
      <guard>x &gt;= 5304.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 5805</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="900.0" y="1028.0"/>
    </transition>
    <transition source="24" target="26">
      <guard>x &gt;= 6312.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 6813</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="690.0" y="968.0"/>
    </transition>
    <transition source="25" target="26">
      <guard>x &gt;= 8596.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 9097</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="480.0" y="908.0"/>
    </transition>
    <transition source="26" target="27">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1050.0" y="1180.0"/>
    </transition>
    <transition source="26" target="28">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1260.0" y="1180.0"/>
    </transition>
    <transition source="26" target="29">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1470.0" y="1180.0"/>
    </transition>
    <transition source="26" target="30">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1680.0" y="1180.0"/>
    </transition>
    <transition source="26" target="31">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1890.0" y="1180.0"/>
    </transition>
    <transition source="26" target="32">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1920.0" y="1422.0"/>
    </transition>
    <transition source="26" target="33">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1710.0" y="1422.0"/>
    </transition>
    <transition source="26" target="34">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1500.0" y="1422.0"/>
    </transition>
    <transition source="35" target="43">
      <guard>2*x - mark &gt;= -0.25</guard>
      <labelposition x="-92.0" y="-27.0" width="184.0" height="54.0"/>
      <middlepoint x="1710.0" y="1906.0"/>
    </transition>
    <transition source="36" target="44">
      <guard>2*x - mark &gt;= 2283.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="1906.0"/>
    </transition>
    <transition source="37" target="45">
      <guard>2*x - mark &gt;= 3291.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="38" target="46">
      <guard>2*x - mark &gt;= 9096.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="39" target="47">
      <guard>2*x - mark &gt;= -0.25</guard>
      <labelposition x="-92.0" y="-27.0" width="184.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="40" target="48">
      <guard>2*x - mark &gt;= 5804.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="41" target="49">
      <guard>2*x - mark &gt;= 6812.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2450.0"/>
    </transition>
    <transition source="42" target="50">
      <guard>2*x - mark &gt;= 9096.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2450.0"/>
    </transition>
    <transition source="27" target="2">
      <label>near_stop_0</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1020.0" y="756.0"/>
    </transition>
    <transition source="28" target="3">
      <label>near_stop_0</label>
      <guard>x &gt;= 2283.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1440.0" y="756.0"/>
    </transition>
    <transition source="29" target="4">
      <label>near_stop_0</label>
      <guard>x &gt;= 3291.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1860.0" y="756.0"/>
    </transition>
    <transition source="30" target="5">
      <label>near_stop_0</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="756.0"/>
    </transition>
    <transition source="31" target="6">
      <label>near_stop_0</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2700.0" y="756.0"/>
    </transition>
    <transition source="32" target="7">
      <label>near_stop_0</label>
      <guard>x &gt;= 5804.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2910.0" y="998.0"/>
    </transition>
    <transition source="33" target="8">
      <label>near_stop_0</label>
      <guard>x &gt;= 6812.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2910.0" y="938.0"/>
    </transition>
    <transition source="34" target="9">
      <label>near_stop_0</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2700.0" y="1180.0"/>
    </transition>
    <transition source="43" target="2">
      <label>near_stop_0</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1650.0" y="1240.0"/>
    </transition>
    <transition source="44" target="3">
      <label>near_stop_0</label>
      <guard>x &gt;= 2283.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2070.0" y="1240.0"/>
    </transition>
    <transition source="45" target="4">
      <label>near_stop_0</label>
      <guard>x &gt;= 3291.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1482.0"/>
    </transition>
    <transition source="46" target="5">
      <label>near_stop_0</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1482.0"/>
    </transition>
    <transition source="47" target="6">
      <label>near_stop_0</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1452.0"/>
    </transition>
    <transition source="48" target="7">
      <label>near_stop_0</label>
      <guard>x &gt;= 5804.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1422.0"/>
    </transition>
    <transition source="49" target="8">
      <label>near_stop_0</label>
      <guard>x &gt;= 6812.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1422.0"/>
    </transition>
    <transition source="50" target="9">
      <label>near_stop_0</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2070.0" y="1664.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="1479.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="1479.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="1479.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="1479.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="511.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="511.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="511.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="511.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="1479.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="1479.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="1479.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="1479.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="511.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="511.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="511.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="660.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="690.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="720.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="210.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="240.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="270.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="300.0" y="511.0"/>
    </transition>
    <transition source="18" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1230.0" y="1482.0"/>
    </transition>
    <transition source="19" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1920.0" y="998.0"/>
    </transition>
    <transition source="20" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1710.0" y="998.0"/>
    </transition>
    <transition source="21" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1500.0" y="998.0"/>
    </transition>
    <transition source="22" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1020.0" y="1452.0"/>
    </transition>
    <transition source="23" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1080.0" y="968.0"/>
    </transition>
    <transition source="24" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="870.0" y="938.0"/>
    </transition>
    <transition source="25" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="660.0" y="938.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
direction - direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-128.0" y="-45.0" width="256.0" height="90.0"/>
      <middlepoint x="660.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
direction - direction_2 == -1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-132.0" y="-45.0" width="264.0" height="90.0"/>
      <middlepoint x="690.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="720.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="750.0" y="1013.0"/>
    </transition>
    <transition source="26" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0 &amp;
direction == direction_2</guard>
      <labelposition x="-112.0" y="-63.0" width="224.0" height="126.0"/>
      <middlepoint x="840.0" y="1180.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="995.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="995.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="995.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="995.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="1479.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="1479.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="1479.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="1479.0"/>
    </transition>
    <transition source="27" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1260.0" y="1240.0"/>
    </transition>
    <transition source="28" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1470.0" y="1240.0"/>
    </transition>
    <transition source="29" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1680.0" y="1240.0"/>
    </transition>
    <transition source="30" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1890.0" y="1240.0"/>
    </transition>
    <transition source="31" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2100.0" y="1240.0"/>
    </transition>
    <transition source="32" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2070.0" y="1482.0"/>
    </transition>
    <transition source="33" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1860.0" y="1482.0"/>
    </transition>
    <transition source="34" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1650.0" y="1482.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="1479.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="660.0" y="1479.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="690.0" y="1479.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="720.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="210.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="240.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="270.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="300.0" y="1479.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="210.0" y="1963.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="240.0" y="1963.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="270.0" y="1963.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="300.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="660.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="690.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="720.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="1963.0"/>
    </transition>
    <transition source="35" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="810.0" y="1422.0"/>
    </transition>
    <transition source="36" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="600.0" y="1422.0"/>
    </transition>
    <transition source="37" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="600.0" y="1664.0"/>
    </transition>
    <transition source="38" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="810.0" y="1664.0"/>
    </transition>
    <transition source="39" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1020.0" y="1694.0"/>
    </transition>
    <transition source="40" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1230.0" y="1724.0"/>
    </transition>
    <transition source="41" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1440.0" y="1724.0"/>
    </transition>
    <transition source="42" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1650.0" y="1724.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="1963.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="1963.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="1963.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="1963.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="2447.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="2447.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="2447.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="2447.0"/>
    </transition>
    <transition source="43" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1860.0" y="1724.0"/>
    </transition>
    <transition source="44" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2070.0" y="1724.0"/>
    </transition>
    <transition source="45" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2070.0" y="1966.0"/>
    </transition>
    <transition source="46" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1860.0" y="1966.0"/>
    </transition>
    <transition source="47" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1650.0" y="1966.0"/>
    </transition>
    <transition source="48" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1440.0" y="1966.0"/>
    </transition>
    <transition source="49" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1230.0" y="1966.0"/>
    </transition>
    <transition source="50" target="51">
      <label>brake_0</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1020.0" y="1936.0"/>
    </transition>
    <transition source="51" target="52">
      <guard>v == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="1500.0" y="1422.0"/>
    </transition>
    <transition source="52" target="52">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0 &amp;
direction == direction_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-112.0" y="-63.0" width="224.0" height="126.0"/>
      <middlepoint x="1890.0" y="1506.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1724.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1754.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1784.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1814.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_0</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2280.0" y="1180.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_0</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2250.0" y="1150.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_0</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2220.0" y="1120.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_0</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2190.0" y="1090.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_0</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2070.0" y="1180.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_0</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2040.0" y="1150.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_0</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2010.0" y="1120.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_0</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1980.0" y="1090.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1860.0" y="1210.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1830.0" y="1210.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1800.0" y="1210.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1770.0" y="1210.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1724.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1754.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1784.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_0</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1814.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_0</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1440.0" y="1240.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_0</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1410.0" y="1270.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_0</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1380.0" y="1300.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_0</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1350.0" y="1330.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_0</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1230.0" y="1240.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_0</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1200.0" y="1270.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_0</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1170.0" y="1300.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_0</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1140.0" y="1330.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1020.0" y="1240.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="990.0" y="1270.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="960.0" y="1300.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_0</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="930.0" y="1330.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1724.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1754.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1784.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1814.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_0</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1724.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_0</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1754.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_0</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1784.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_0</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1814.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_0</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1080.0" y="1966.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_0</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1110.0" y="1996.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_0</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1140.0" y="2026.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_0</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1170.0" y="2056.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1290.0" y="1966.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1320.0" y="1996.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1350.0" y="2026.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1380.0" y="2056.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1500.0" y="1966.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1530.0" y="1996.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1560.0" y="2026.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_0</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1590.0" y="2056.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_0</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1710.0" y="1966.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_0</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1740.0" y="1996.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_0</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1770.0" y="2026.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_0</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1800.0" y="2056.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_0</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1920.0" y="1936.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_0</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1950.0" y="1936.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_0</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1980.0" y="1936.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_0</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2010.0" y="1936.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2130.0" y="1906.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2160.0" y="1876.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2190.0" y="1846.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_0</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2220.0" y="1816.0"/>
    </transition>
  </component>
  <component id="Door">
    <param name="y" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="open1" type="label" local="false"/>
    <param name="close1" type="label" local="false"/>
    <param name="shut_closed1_0_0" type="label" local="false"/>
    <param name="shut_closed1_0_1" type="label" local="false"/>
    <param name="shut_closed1_0_2" type="label" local="false"/>
    <param name="shut_closed1_0_3" type="label" local="false"/>
    <param name="shut_closed1_1_0" type="label" local="false"/>
    <param name="shut_closed1_1_1" type="label" local="false"/>
    <param name="shut_closed1_1_2" type="label" local="false"/>
    <param name="shut_closed1_1_3" type="label" local="false"/>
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
      <label>open1</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="372.0" y="104.0"/>
    </transition>
    <transition source="2" target="3">
      <guard>y == 2</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="588.0" y="268.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close1</label>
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
      <label>shut_closed1_0_0</label>
      <guard>y == 0 &amp;
direction == 0 &amp;
station == 0</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="156.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_0_1</label>
      <guard>y == 0 &amp;
direction == 0 &amp;
station == 1</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="126.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_0_2</label>
      <guard>y == 0 &amp;
direction == 0 &amp;
station == 2</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="96.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_0_3</label>
      <guard>y == 0 &amp;
direction == 0 &amp;
station == 3</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="66.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_1_0</label>
      <guard>y == 0 &amp;
direction == 1 &amp;
station == 0</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="36.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_1_1</label>
      <guard>y == 0 &amp;
direction == 1 &amp;
station == 1</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="6.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_1_2</label>
      <guard>y == 0 &amp;
direction == 1 &amp;
station == 2</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="24.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed1_1_3</label>
      <guard>y == 0 &amp;
direction == 1 &amp;
station == 3</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="54.0" y="268.0"/>
    </transition>
  </component>
  <component id="Controller">
    <param name="z" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_3" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_4" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_5" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_6" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_7" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_8" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="closing_9" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="enter" type="label" local="false"/>
    <param name="near_stop" type="label" local="false"/>
    <param name="reverse" type="label" local="false"/>
    <param name="open2_0_0" type="label" local="false"/>
    <param name="open2_0_1" type="label" local="false"/>
    <param name="open2_0_2" type="label" local="false"/>
    <param name="open2_0_3" type="label" local="false"/>
    <param name="open2_1_0" type="label" local="false"/>
    <param name="open2_1_1" type="label" local="false"/>
    <param name="open2_1_2" type="label" local="false"/>
    <param name="open2_1_3" type="label" local="false"/>
    <param name="open1" type="label" local="false"/>
    <param name="close1" type="label" local="false"/>
    <param name="close2_0_0" type="label" local="false"/>
    <param name="close2_0_1" type="label" local="false"/>
    <param name="close2_0_2" type="label" local="false"/>
    <param name="close2_0_3" type="label" local="false"/>
    <param name="close2_1_0" type="label" local="false"/>
    <param name="close2_1_1" type="label" local="false"/>
    <param name="close2_1_2" type="label" local="false"/>
    <param name="close2_1_3" type="label" local="false"/>
    <param name="shut_closed1_0_0" type="label" local="false"/>
    <param name="shut_closed1_0_1" type="label" local="false"/>
    <param name="shut_closed1_0_2" type="label" local="false"/>
    <param name="shut_closed1_0_3" type="label" local="false"/>
    <param name="shut_closed1_1_0" type="label" local="false"/>
    <param name="shut_closed1_1_1" type="label" local="false"/>
    <param name="shut_closed1_1_2" type="label" local="false"/>
    <param name="shut_closed1_1_3" type="label" local="false"/>
    <param name="stop_leave" type="label" local="false"/>
    <param name="shut_closed2_0_0" type="label" local="false"/>
    <param name="shut_closed2_0_1" type="label" local="false"/>
    <param name="shut_closed2_0_2" type="label" local="false"/>
    <param name="shut_closed2_0_3" type="label" local="false"/>
    <param name="shut_closed2_1_0" type="label" local="false"/>
    <param name="shut_closed2_1_1" type="label" local="false"/>
    <param name="shut_closed2_1_2" type="label" local="false"/>
    <param name="shut_closed2_1_3" type="label" local="false"/>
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
      <label>enter</label>
      <assignment>z' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="372.0" y="95.0"/>
    </transition>
    <transition source="1" target="2">
      <label>near_stop</label>
      <assignment>z' == 0</assignment>
      <labelposition x="-52.0" y="-36.0" width="104.0" height="72.0"/>
      <middlepoint x="372.0" y="65.0"/>
    </transition>
    <transition source="1" target="2">
      <label>reverse</label>
      <assignment>z' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="372.0" y="35.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_0_0</label>
      <guard>z == 5 &amp;
direction == 0 &amp;
station == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="95.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_0_1</label>
      <guard>z == 5 &amp;
direction == 0 &amp;
station == 1</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="65.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_0_2</label>
      <guard>z == 5 &amp;
direction == 0 &amp;
station == 2</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="35.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_0_3</label>
      <guard>z == 5 &amp;
direction == 0 &amp;
station == 3</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="5.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_1_0</label>
      <guard>z == 5 &amp;
direction == 1 &amp;
station == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="25.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_1_1</label>
      <guard>z == 5 &amp;
direction == 1 &amp;
station == 1</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="55.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_1_2</label>
      <guard>z == 5 &amp;
direction == 1 &amp;
station == 2</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="85.0"/>
    </transition>
    <transition source="2" target="3">
      <label>open2_1_3</label>
      <guard>z == 5 &amp;
direction == 1 &amp;
station == 3</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-63.0" width="160.0" height="126.0"/>
      <middlepoint x="744.0" y="115.0"/>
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
      <label>close2_0_0</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 0 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="595.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_0_1</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 1 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="565.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_0_2</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 2 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="535.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_0_3</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 3 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="505.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_1_0</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 0 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="475.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_1_1</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 1 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="445.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_1_2</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 2 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="415.0"/>
    </transition>
    <transition source="7" target="8">
      <label>close2_1_3</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 3 &amp;
closing == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="372.0" y="385.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_0_0</label>
      <guard>direction == 0 &amp;
station == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="186.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_0_1</label>
      <guard>direction == 0 &amp;
station == 1</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="216.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_0_2</label>
      <guard>direction == 0 &amp;
station == 2</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="246.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_0_3</label>
      <guard>direction == 0 &amp;
station == 3</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="276.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_1_0</label>
      <guard>direction == 1 &amp;
station == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="306.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_1_1</label>
      <guard>direction == 1 &amp;
station == 1</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="336.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_1_2</label>
      <guard>direction == 1 &amp;
station == 2</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="366.0" y="536.0"/>
    </transition>
    <transition source="7" target="7">
      <label>shut_closed1_1_3</label>
      <guard>direction == 1 &amp;
station == 3</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="396.0" y="536.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 0 &amp;
closing_2 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="342.0" y="405.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 1 &amp;
closing_3 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="312.0" y="435.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 2 &amp;
closing_4 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="282.0" y="465.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 0 &amp;
station == 3 &amp;
closing_5 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="252.0" y="495.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 0 &amp;
closing_6 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="222.0" y="525.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 1 &amp;
closing_7 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="192.0" y="555.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 2 &amp;
closing_8 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="162.0" y="585.0"/>
    </transition>
    <transition source="8" target="1">
      <label>stop_leave</label>
      <guard>z &gt;= 5 &amp;
direction == 1 &amp;
station == 3 &amp;
closing_9 == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="132.0" y="615.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_0_0</label>
      <guard>direction == 0 &amp;
station == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="558.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_0_1</label>
      <guard>direction == 0 &amp;
station == 1</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="588.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_0_2</label>
      <guard>direction == 0 &amp;
station == 2</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="618.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_0_3</label>
      <guard>direction == 0 &amp;
station == 3</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="648.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_1_0</label>
      <guard>direction == 1 &amp;
station == 0</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="678.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_1_1</label>
      <guard>direction == 1 &amp;
station == 1</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="708.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_1_2</label>
      <guard>direction == 1 &amp;
station == 2</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="738.0" y="536.0"/>
    </transition>
    <transition source="8" target="8">
      <label>shut_closed2_1_3</label>
      <guard>direction == 1 &amp;
station == 3</guard>
      <assignment>z' == 0</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="768.0" y="536.0"/>
    </transition>
  </component>
  <component id="LineTrain_2">
    <param name="x" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="v" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="t" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="mark" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="returned" type="int" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_depot" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_stop" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_reversing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="in_depot_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="direction_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="x_2" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="enter_1" type="label" local="false"/>
    <param name="stop_leave_1" type="label" local="false"/>
    <param name="reverse_1" type="label" local="false"/>
    <param name="near_stop_1" type="label" local="false"/>
    <param name="brake_1" type="label" local="false"/>
    <param name="release_1" type="label" local="false"/>
    <location id="1" name="depot" x="210.0" y="242.0" width="176.0" height="270.0">
      <invariant>v == 0 &amp;
t &lt;= 50</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="2" name="stop_0_0" x="630.0" y="242.0" width="176.0" height="306.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="3" name="stop_0_1" x="1050.0" y="242.0" width="200.0" height="306.0">
      <invariant>2283.5 &lt;= x &lt;= 2284 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="4" name="stop_0_2" x="1470.0" y="242.0" width="200.0" height="306.0">
      <invariant>3291.5 &lt;= x &lt;= 3292 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="5" name="stop_0_3" x="1890.0" y="242.0" width="200.0" height="306.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="6" name="stop_1_0" x="2310.0" y="242.0" width="176.0" height="306.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="7" name="stop_1_1" x="2730.0" y="242.0" width="200.0" height="306.0">
      <invariant>5804.5 &lt;= x &lt;= 5805 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="8" name="stop_1_2" x="3150.0" y="242.0" width="200.0" height="306.0">
      <invariant>6812.5 &lt;= x &lt;= 6813 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="9" name="stop_1_3" x="3150.0" y="726.0" width="200.0" height="306.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="10" name="reversing_0_0" x="630.0" y="2662.0" width="176.0" height="324.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="11" name="reversing_0_1" x="210.0" y="2662.0" width="200.0" height="324.0">
      <invariant>2283.5 &lt;= x &lt;= 2284 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="12" name="reversing_0_2" x="210.0" y="3146.0" width="200.0" height="324.0">
      <invariant>3291.5 &lt;= x &lt;= 3292 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="13" name="reversing_0_3" x="1470.0" y="726.0" width="200.0" height="324.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="14" name="reversing_1_0" x="630.0" y="3146.0" width="176.0" height="324.0">
      <invariant>-0.5 &lt;= x &lt;= 0 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="15" name="reversing_1_1" x="1050.0" y="3146.0" width="200.0" height="324.0">
      <invariant>5804.5 &lt;= x &lt;= 5805 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="16" name="reversing_1_2" x="1470.0" y="3146.0" width="200.0" height="324.0">
      <invariant>6812.5 &lt;= x &lt;= 6813 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="17" name="reversing_1_3" x="210.0" y="1210.0" width="200.0" height="324.0">
      <invariant>9096.5 &lt;= x &lt;= 9097 &amp;
v == 0 &amp;
t &lt;= 30 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <location id="18" name="accelerating_0_0" x="1470.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= -500 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="19" name="accelerating_0_1" x="2730.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 1784 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="20" name="accelerating_0_2" x="2310.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 2792 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="21" name="accelerating_0_3" x="1890.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 8597 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="22" name="accelerating_1_0" x="1050.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= -500 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="23" name="accelerating_1_1" x="1050.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 5305 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="24" name="accelerating_1_2" x="630.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 6313 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="25" name="accelerating_1_3" x="210.0" y="726.0" width="192.0" height="324.0">
      <invariant>x &lt;= 8597 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="26" name="cruising" x="630.0" y="1210.0" width="192.0" height="288.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
x &lt;= mark</invariant>
      <flow>v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="27" name="slowing_0_0" x="1470.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="28" name="slowing_0_1" x="1890.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 2284 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="29" name="slowing_0_2" x="2310.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 3292 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="30" name="slowing_0_3" x="2730.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="31" name="slowing_1_0" x="3150.0" y="1210.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="32" name="slowing_1_1" x="3150.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= 5805 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="33" name="slowing_1_2" x="2730.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= 6813 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="34" name="slowing_1_3" x="2310.0" y="1694.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>v' == -0.4 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="35" name="closing_in_0_0" x="630.0" y="1694.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0 &amp;
2*x &lt;= mark</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="36" name="closing_in_0_1" x="210.0" y="1694.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1 &amp;
2*x - mark &lt;= 2284</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="37" name="closing_in_0_2" x="210.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2 &amp;
2*x - mark &lt;= 3292</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="38" name="closing_in_0_3" x="630.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3 &amp;
2*x - mark &lt;= 9097</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="39" name="closing_in_1_0" x="1050.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0 &amp;
2*x &lt;= mark</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="40" name="closing_in_1_1" x="1470.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1 &amp;
2*x - mark &lt;= 5805</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="41" name="closing_in_1_2" x="1890.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2 &amp;
2*x - mark &lt;= 6813</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="42" name="closing_in_1_3" x="2310.0" y="2178.0" width="192.0" height="324.0">
      <invariant>0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3 &amp;
2*x - mark &lt;= 9097</invariant>
      <flow>v' == 0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="43" name="easing_0_0" x="2730.0" y="2178.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 0</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="44" name="easing_0_1" x="3150.0" y="2178.0" width="192.0" height="324.0">
      <invariant>x &lt;= 2284 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 1</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="45" name="easing_0_2" x="3150.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 3292 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 2</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="46" name="easing_0_3" x="2730.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 0 &amp;
station == 3</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="47" name="easing_1_0" x="2310.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 0 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 0</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="48" name="easing_1_1" x="1890.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 5805 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 1</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="49" name="easing_1_2" x="1470.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 6813 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 2</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="50" name="easing_1_3" x="1050.0" y="2662.0" width="192.0" height="324.0">
      <invariant>x &lt;= 9097 &amp;
0 &lt;= v &lt;= 20 &amp;
t &lt;= 1 &amp;
direction == 1 &amp;
station == 3</invariant>
      <flow>v' == -0.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="51" name="braking" x="1050.0" y="1210.0" width="192.0" height="252.0">
      <invariant>0 &lt;= v &lt;= 20</invariant>
      <flow>v' == -1.5 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0 &amp;
x' == v</flow>
    </location>
    <location id="52" name="halted" x="1890.0" y="1694.0" width="176.0" height="270.0">
      <invariant>v == 0 &amp;
t &lt;= 1</invariant>
      <flow>x' == 0 &amp;
v' == 0 &amp;
t' == 1 &amp;
mark' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_depot' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 0</flow>
    </location>
    <transition source="1" target="2">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="420.0" y="212.0"/>
    </transition>
    <transition source="1" target="3">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="630.0" y="212.0"/>
    </transition>
    <transition source="1" target="4">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="840.0" y="212.0"/>
    </transition>
    <transition source="1" target="5">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1050.0" y="212.0"/>
    </transition>
    <transition source="1" target="6">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1260.0" y="212.0"/>
    </transition>
    <transition source="1" target="7">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1470.0" y="212.0"/>
    </transition>
    <transition source="1" target="8">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1680.0" y="212.0"/>
    </transition>
    <transition source="1" target="9">
      <label>enter_1</label>
      <guard>t == 50</guard>
      <assignment>in_depot' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_1</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_1</label>
      <guard>direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="424.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_1</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="394.0"/>
    </transition>
    <transition source="2" target="19">
      <label>stop_leave_1</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="364.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_1</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_1</label>
      <guard>direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="424.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_1</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="394.0"/>
    </transition>
    <transition source="3" target="20">
      <label>stop_leave_1</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="364.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_1</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="454.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_1</label>
      <guard>direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="424.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_1</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="394.0"/>
    </transition>
    <transition source="4" target="21">
      <label>stop_leave_1</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="364.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_1</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_1</label>
      <guard>direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="544.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_1</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="574.0"/>
    </transition>
    <transition source="6" target="23">
      <label>stop_leave_1</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 1 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="604.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_1</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_1</label>
      <guard>direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="544.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_1</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="574.0"/>
    </transition>
    <transition source="7" target="24">
      <label>stop_leave_1</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 2 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="604.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_1</label>
      <guard>in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_1</label>
      <guard>direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-72.0" width="160.0" height="144.0"/>
      <middlepoint x="1740.0" y="544.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_1</label>
      <guard>x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1770.0" y="574.0"/>
    </transition>
    <transition source="8" target="25">
      <label>stop_leave_1</label>
      <guard>x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
station' == 3 &amp;
in_stop' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-76.0" y="-72.0" width="152.0" height="144.0"/>
      <middlepoint x="1800.0" y="604.0"/>
    </transition>
    <transition source="5" target="13">
      <label>stop_leave_1</label>
      <assignment>t' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 1</assignment>
      <labelposition x="-88.0" y="-54.0" width="176.0" height="108.0"/>
      <middlepoint x="1710.0" y="514.0"/>
    </transition>
    <transition source="9" target="17">
      <label>stop_leave_1</label>
      <assignment>t' == 0 &amp;
in_stop' == 0 &amp;
in_reversing' == 1</assignment>
      <labelposition x="-88.0" y="-54.0" width="176.0" height="108.0"/>
      <middlepoint x="1710.0" y="998.0"/>
    </transition>
    <transition source="10" target="6">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1440.0" y="1422.0"/>
    </transition>
    <transition source="11" target="6">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1230.0" y="1422.0"/>
    </transition>
    <transition source="12" target="6">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1230.0" y="1664.0"/>
    </transition>
    <transition source="13" target="6">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 1 &amp;
station' == 0 &amp;
returned' == 0 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1860.0" y="454.0"/>
    </transition>
    <transition source="14" target="2">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="600.0" y="1694.0"/>
    </transition>
    <transition source="15" target="2">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="810.0" y="1724.0"/>
    </transition>
    <transition source="16" target="2">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="1020.0" y="1724.0"/>
    </transition>
    <transition source="17" target="2">
      <label>reverse_1</label>
      <guard>t == 30</guard>
      <assignment>x' == 0 &amp;
direction' == 0 &amp;
station' == 0 &amp;
returned' == 1 &amp;
in_stop' == 1 &amp;
in_reversing' == 0</assignment>
      <labelposition x="-88.0" y="-90.0" width="176.0" height="180.0"/>
      <middlepoint x="390.0" y="696.0"/>
    </transition>
    <transition source="18" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == -500</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1020.0" y="1482.0"/>
    </transition>
    <transition source="19" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 1784</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1710.0" y="998.0"/>
    </transition>
    <transition source="20" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 2792</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1500.0" y="998.0"/>
    </transition>
    <transition source="21" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 8597</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="1290.0" y="998.0"/>
    </transition>
    <transition source="22" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == -500</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="810.0" y="1482.0"/>
    </transition>
    <transition source="23" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 5305</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="870.0" y="998.0"/>
    </transition>
    <transition source="24" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 6313</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="660.0" y="968.0"/>
    </transition>
    <transition source="25" target="26">
      <guard>v == 20</guard>
      <assignment>mark' == 8597</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="450.0" y="938.0"/>
    </transition>
    <transition source="18" target="26">
      <guard>x &gt;= -500.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark</assignment>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="990.0" y="1512.0"/>
    </transition>
    <transition source="19" target="26">
      <guard>x &gt;= 1783.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 2284</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="1740.0" y="1028.0"/>
    </transition>
    <transition source="20" target="26">
      <guard>x &gt;= 2791.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 3292</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="1530.0" y="1028.0"/>
    </transition>
    <transition source="21" target="26">
      <guard>x &gt;= 8596.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 9097</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="1320.0" y="1028.0"/>
    </transition>
    <transition source="22" target="26">
      <guard>x &gt;= -500.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark</assignment>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="780.0" y="1512.0"/>
    </transition>
    <transition source="23" target="26">
      <guard>x &gt;= 5304.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 5805</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="900.0" y="1028.0"/>
    </transition>
    <transition source="24" target="26">
      <guard>x &gt;= 6312.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 6813</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="690.0" y="968.0"/>
    </transition>
    <transition source="25" target="26">
      <guard>x &gt;= 8596.5</guard>
      <assignment>mark' == -1.25*x + 1.25*mark + 9097</assignment>
      <labelposition x="-156.0" y="-36.0" width="312.0" height="72.0"/>
      <middlepoint x="480.0" y="908.0"/>
    </transition>
    <transition source="26" target="27">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1050.0" y="1180.0"/>
    </transition>
    <transition source="26" target="28">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1260.0" y="1180.0"/>
    </transition>
    <transition source="26" target="29">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1470.0" y="1180.0"/>
    </transition>
    <transition source="26" target="30">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1680.0" y="1180.0"/>
    </transition>
    <transition source="26" target="31">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1890.0" y="1180.0"/>
    </transition>
    <transition source="26" target="32">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1920.0" y="1422.0"/>
    </transition>
    <transition source="26" target="33">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1710.0" y="1422.0"/>
    </transition>
    <transition source="26" target="34">
      <guard>x == mark</guard>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="1500.0" y="1422.0"/>
    </transition>
    <transition source="35" target="43">
      <guard>2*x - mark &gt;= -0.25</guard>
      <labelposition x="-92.0" y="-27.0" width="184.0" height="54.0"/>
      <middlepoint x="1710.0" y="1906.0"/>
    </transition>
    <transition source="36" target="44">
      <guard>2*x - mark &gt;= 2283.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="1906.0"/>
    </transition>
    <transition source="37" target="45">
      <guard>2*x - mark &gt;= 3291.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="38" target="46">
      <guard>2*x - mark &gt;= 9096.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="39" target="47">
      <guard>2*x - mark &gt;= -0.25</guard>
      <labelposition x="-92.0" y="-27.0" width="184.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="40" target="48">
      <guard>2*x - mark &gt;= 5804.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2390.0"/>
    </transition>
    <transition source="41" target="49">
      <guard>2*x - mark &gt;= 6812.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2450.0"/>
    </transition>
    <transition source="42" target="50">
      <guard>2*x - mark &gt;= 9096.75</guard>
      <labelposition x="-100.0" y="-27.0" width="200.0" height="54.0"/>
      <middlepoint x="1710.0" y="2450.0"/>
    </transition>
    <transition source="27" target="2">
      <label>near_stop_1</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1020.0" y="756.0"/>
    </transition>
    <transition source="28" target="3">
      <label>near_stop_1</label>
      <guard>x &gt;= 2283.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1440.0" y="756.0"/>
    </transition>
    <transition source="29" target="4">
      <label>near_stop_1</label>
      <guard>x &gt;= 3291.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1860.0" y="756.0"/>
    </transition>
    <transition source="30" target="5">
      <label>near_stop_1</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="756.0"/>
    </transition>
    <transition source="31" target="6">
      <label>near_stop_1</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2700.0" y="756.0"/>
    </transition>
    <transition source="32" target="7">
      <label>near_stop_1</label>
      <guard>x &gt;= 5804.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2910.0" y="998.0"/>
    </transition>
    <transition source="33" target="8">
      <label>near_stop_1</label>
      <guard>x &gt;= 6812.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2910.0" y="938.0"/>
    </transition>
    <transition source="34" target="9">
      <label>near_stop_1</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2700.0" y="1180.0"/>
    </transition>
    <transition source="43" target="2">
      <label>near_stop_1</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="1650.0" y="1240.0"/>
    </transition>
    <transition source="44" target="3">
      <label>near_stop_1</label>
      <guard>x &gt;= 2283.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2070.0" y="1240.0"/>
    </transition>
    <transition source="45" target="4">
      <label>near_stop_1</label>
      <guard>x &gt;= 3291.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1482.0"/>
    </transition>
    <transition source="46" target="5">
      <label>near_stop_1</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1482.0"/>
    </transition>
    <transition source="47" target="6">
      <label>near_stop_1</label>
      <guard>x &gt;= -0.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1452.0"/>
    </transition>
    <transition source="48" target="7">
      <label>near_stop_1</label>
      <guard>x &gt;= 5804.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1422.0"/>
    </transition>
    <transition source="49" target="8">
      <label>near_stop_1</label>
      <guard>x &gt;= 6812.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2280.0" y="1422.0"/>
    </transition>
    <transition source="50" target="9">
      <label>near_stop_1</label>
      <guard>x &gt;= 9096.5 &amp;
v == 0</guard>
      <assignment>v' == 0 &amp;
in_stop' == 1</assignment>
      <labelposition x="-68.0" y="-63.0" width="136.0" height="126.0"/>
      <middlepoint x="2070.0" y="1664.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="1479.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="1479.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="1479.0"/>
    </transition>
    <transition source="18" target="18">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="1479.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="511.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="511.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="511.0"/>
    </transition>
    <transition source="19" target="19">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="511.0"/>
    </transition>
    <transition source="20" target="20">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="511.0"/>
    </transition>
    <transition source="21" target="21">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="511.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="1479.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="1479.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="1479.0"/>
    </transition>
    <transition source="22" target="22">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="1479.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="511.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="511.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="511.0"/>
    </transition>
    <transition source="23" target="23">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="660.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="690.0" y="511.0"/>
    </transition>
    <transition source="24" target="24">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="720.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="210.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="240.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="270.0" y="511.0"/>
    </transition>
    <transition source="25" target="25">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="300.0" y="511.0"/>
    </transition>
    <transition source="18" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1230.0" y="1482.0"/>
    </transition>
    <transition source="19" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1920.0" y="998.0"/>
    </transition>
    <transition source="20" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1710.0" y="998.0"/>
    </transition>
    <transition source="21" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1500.0" y="998.0"/>
    </transition>
    <transition source="22" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1020.0" y="1452.0"/>
    </transition>
    <transition source="23" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1080.0" y="968.0"/>
    </transition>
    <transition source="24" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="870.0" y="938.0"/>
    </transition>
    <transition source="25" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="660.0" y="938.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
direction - direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-128.0" y="-45.0" width="256.0" height="90.0"/>
      <middlepoint x="660.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
direction - direction_2 == -1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-132.0" y="-45.0" width="264.0" height="90.0"/>
      <middlepoint x="690.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="720.0" y="1013.0"/>
    </transition>
    <transition source="26" target="26">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="750.0" y="1013.0"/>
    </transition>
    <transition source="26" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0 &amp;
direction == direction_2</guard>
      <labelposition x="-112.0" y="-63.0" width="224.0" height="126.0"/>
      <middlepoint x="840.0" y="1180.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="995.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="995.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="995.0"/>
    </transition>
    <transition source="27" target="27">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="995.0"/>
    </transition>
    <transition source="28" target="28">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="995.0"/>
    </transition>
    <transition source="29" target="29">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="995.0"/>
    </transition>
    <transition source="30" target="30">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="995.0"/>
    </transition>
    <transition source="31" target="31">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="995.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="1479.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="1479.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="1479.0"/>
    </transition>
    <transition source="32" target="32">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="1479.0"/>
    </transition>
    <transition source="33" target="33">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="1479.0"/>
    </transition>
    <transition source="34" target="34">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="1479.0"/>
    </transition>
    <transition source="27" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1260.0" y="1240.0"/>
    </transition>
    <transition source="28" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1470.0" y="1240.0"/>
    </transition>
    <transition source="29" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1680.0" y="1240.0"/>
    </transition>
    <transition source="30" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1890.0" y="1240.0"/>
    </transition>
    <transition source="31" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2100.0" y="1240.0"/>
    </transition>
    <transition source="32" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2070.0" y="1482.0"/>
    </transition>
    <transition source="33" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1860.0" y="1482.0"/>
    </transition>
    <transition source="34" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1650.0" y="1482.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="1479.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="660.0" y="1479.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="690.0" y="1479.0"/>
    </transition>
    <transition source="35" target="35">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="720.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="210.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="240.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="270.0" y="1479.0"/>
    </transition>
    <transition source="36" target="36">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="300.0" y="1479.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="210.0" y="1963.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="240.0" y="1963.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="270.0" y="1963.0"/>
    </transition>
    <transition source="37" target="37">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="300.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="630.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="660.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="690.0" y="1963.0"/>
    </transition>
    <transition source="38" target="38">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="720.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="1963.0"/>
    </transition>
    <transition source="39" target="39">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="1963.0"/>
    </transition>
    <transition source="40" target="40">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="1963.0"/>
    </transition>
    <transition source="41" target="41">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="1963.0"/>
    </transition>
    <transition source="42" target="42">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="1963.0"/>
    </transition>
    <transition source="35" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="810.0" y="1422.0"/>
    </transition>
    <transition source="36" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="600.0" y="1422.0"/>
    </transition>
    <transition source="37" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="600.0" y="1664.0"/>
    </transition>
    <transition source="38" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="810.0" y="1664.0"/>
    </transition>
    <transition source="39" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1020.0" y="1694.0"/>
    </transition>
    <transition source="40" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1230.0" y="1724.0"/>
    </transition>
    <transition source="41" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1440.0" y="1724.0"/>
    </transition>
    <transition source="42" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1650.0" y="1724.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="1963.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="1963.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="1963.0"/>
    </transition>
    <transition source="43" target="43">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="1963.0"/>
    </transition>
    <transition source="44" target="44">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="1963.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="3150.0" y="2447.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="3180.0" y="2447.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="3210.0" y="2447.0"/>
    </transition>
    <transition source="45" target="45">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="3240.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2730.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2760.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2790.0" y="2447.0"/>
    </transition>
    <transition source="46" target="46">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2820.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="2310.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="2340.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="2370.0" y="2447.0"/>
    </transition>
    <transition source="47" target="47">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="2400.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1890.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1920.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1950.0" y="2447.0"/>
    </transition>
    <transition source="48" target="48">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1980.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1470.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1500.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1530.0" y="2447.0"/>
    </transition>
    <transition source="49" target="49">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1560.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-76.0" y="-45.0" width="152.0" height="90.0"/>
      <middlepoint x="1050.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-80.0" y="-45.0" width="160.0" height="90.0"/>
      <middlepoint x="1080.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-56.0" y="-45.0" width="112.0" height="90.0"/>
      <middlepoint x="1110.0" y="2447.0"/>
    </transition>
    <transition source="50" target="50">
      <guard>t &gt;= 0.9 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="1140.0" y="2447.0"/>
    </transition>
    <transition source="43" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1860.0" y="1724.0"/>
    </transition>
    <transition source="44" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2070.0" y="1724.0"/>
    </transition>
    <transition source="45" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="2070.0" y="1966.0"/>
    </transition>
    <transition source="46" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1860.0" y="1966.0"/>
    </transition>
    <transition source="47" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1650.0" y="1966.0"/>
    </transition>
    <transition source="48" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1440.0" y="1966.0"/>
    </transition>
    <transition source="49" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1230.0" y="1966.0"/>
    </transition>
    <transition source="50" target="51">
      <label>brake_1</label>
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
direction_2 == 1 &amp;
-300 &lt;= x - x_2 &lt; 0</guard>
      <labelposition x="-92.0" y="-63.0" width="184.0" height="126.0"/>
      <middlepoint x="1020.0" y="1936.0"/>
    </transition>
    <transition source="51" target="52">
      <guard>v == 0</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="1500.0" y="1422.0"/>
    </transition>
    <transition source="52" target="52">
      <guard>t &gt;= 0.9 &amp;
in_depot_2 == 0 &amp;
-300 &lt;= x - x_2 &lt; 0 &amp;
direction == direction_2</guard>
      <assignment>t' == 0</assignment>
      <labelposition x="-112.0" y="-63.0" width="224.0" height="126.0"/>
      <middlepoint x="1890.0" y="1506.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1724.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1754.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1784.0"/>
    </transition>
    <transition source="52" target="18">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1680.0" y="1814.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_1</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2280.0" y="1180.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_1</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2250.0" y="1150.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_1</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2220.0" y="1120.0"/>
    </transition>
    <transition source="52" target="19">
      <label>release_1</label>
      <guard>x &lt; 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2190.0" y="1090.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_1</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2070.0" y="1180.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_1</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2040.0" y="1150.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_1</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2010.0" y="1120.0"/>
    </transition>
    <transition source="52" target="20">
      <label>release_1</label>
      <guard>x &lt; 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1980.0" y="1090.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1860.0" y="1210.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1830.0" y="1210.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1800.0" y="1210.0"/>
    </transition>
    <transition source="52" target="21">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1770.0" y="1210.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1724.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1754.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1784.0"/>
    </transition>
    <transition source="52" target="22">
      <label>release_1</label>
      <guard>x &lt; -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1470.0" y="1814.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_1</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1440.0" y="1240.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_1</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1410.0" y="1270.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_1</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1380.0" y="1300.0"/>
    </transition>
    <transition source="52" target="23">
      <label>release_1</label>
      <guard>x &lt; 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1350.0" y="1330.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_1</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1230.0" y="1240.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_1</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1200.0" y="1270.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_1</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1170.0" y="1300.0"/>
    </transition>
    <transition source="52" target="24">
      <label>release_1</label>
      <guard>x &lt; 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1140.0" y="1330.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1020.0" y="1240.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="990.0" y="1270.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="960.0" y="1300.0"/>
    </transition>
    <transition source="52" target="25">
      <label>release_1</label>
      <guard>x &lt; 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="930.0" y="1330.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1724.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1754.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1784.0"/>
    </transition>
    <transition source="52" target="35">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1260.0" y="1814.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_1</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1724.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_1</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1754.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_1</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1784.0"/>
    </transition>
    <transition source="52" target="36">
      <label>release_1</label>
      <guard>x &gt;= 1484 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1050.0" y="1814.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_1</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1080.0" y="1966.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_1</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1110.0" y="1996.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_1</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1140.0" y="2026.0"/>
    </transition>
    <transition source="52" target="37">
      <label>release_1</label>
      <guard>x &gt;= 2492 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1170.0" y="2056.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1290.0" y="1966.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
direction_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1320.0" y="1996.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1350.0" y="2026.0"/>
    </transition>
    <transition source="52" target="38">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 0 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1380.0" y="2056.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1500.0" y="1966.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1530.0" y="1996.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1560.0" y="2026.0"/>
    </transition>
    <transition source="52" target="39">
      <label>release_1</label>
      <guard>x &gt;= -800 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 0 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1590.0" y="2056.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_1</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1710.0" y="1966.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_1</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1740.0" y="1996.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_1</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1770.0" y="2026.0"/>
    </transition>
    <transition source="52" target="40">
      <label>release_1</label>
      <guard>x &gt;= 5005 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 1 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1800.0" y="2056.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_1</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1920.0" y="1936.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_1</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1950.0" y="1936.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_1</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="1980.0" y="1936.0"/>
    </transition>
    <transition source="52" target="41">
      <label>release_1</label>
      <guard>x &gt;= 6013 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 2 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2010.0" y="1936.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
in_depot_2 == 1</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2130.0" y="1906.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
direction_2 == 0</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2160.0" y="1876.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x &gt;= x_2</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2190.0" y="1846.0"/>
    </transition>
    <transition source="52" target="42">
      <label>release_1</label>
      <guard>x &gt;= 8297 &amp;
t &gt;= 0.9 &amp;
direction == 1 &amp;
station == 3 &amp;
x - x_2 &lt; -300</guard>
      <assignment>t' == 0 &amp;
mark' == x</assignment>
      <labelposition x="-80.0" y="-90.0" width="160.0" height="180.0"/>
      <middlepoint x="2220.0" y="1816.0"/>
    </transition>
  </component>
  <component id="Door_2">
    <param name="y" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="open2" type="label" local="false"/>
    <param name="open2_2" type="label" local="false"/>
    <param name="close2" type="label" local="false"/>
    <param name="close2_2" type="label" local="false"/>
    <param name="shut_closed2" type="label" local="false"/>
    <param name="shut_closed2_2" type="label" local="false"/>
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
      <label>open2</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="372.0" y="104.0"/>
    </transition>
    <transition source="1" target="2">
      <label>open2_2</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="372.0" y="74.0"/>
    </transition>
    <transition source="2" target="3">
      <guard>y == 2</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="588.0" y="268.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close2</label>
      <assignment>closing' == 1</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="372.0" y="432.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close2_2</label>
      <assignment>closing' == 1</assignment>
      <labelposition x="-68.0" y="-36.0" width="136.0" height="72.0"/>
      <middlepoint x="372.0" y="462.0"/>
    </transition>
    <transition source="3" target="4">
      <guard>closing == 1</guard>
      <labelposition x="-64.0" y="-27.0" width="128.0" height="54.0"/>
      <middlepoint x="372.0" y="492.0"/>
    </transition>
    <transition source="4" target="2">
      <guard>y &gt; 0</guard>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="342.0" y="238.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed2</label>
      <guard>y == 0</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-68.0" y="-45.0" width="136.0" height="90.0"/>
      <middlepoint x="156.0" y="268.0"/>
    </transition>
    <transition source="4" target="1">
      <label>shut_closed2_2</label>
      <guard>y == 0</guard>
      <assignment>closing' == 0</assignment>
      <labelposition x="-72.0" y="-45.0" width="144.0" height="90.0"/>
      <middlepoint x="126.0" y="268.0"/>
    </transition>
  </component>
  <component id="Monitor">
    <param name="t" type="real" local="true" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="close2" type="label" local="false"/>
    <param name="close2_2" type="label" local="false"/>
    <param name="shut_closed1" type="label" local="false"/>
    <param name="shut_closed1_2" type="label" local="false"/>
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
    <transition source="2" target="3">
      <label>close2_2</label>
      <guard>t &gt;= 5</guard>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="376.0" y="292.0"/>
    </transition>
    <transition source="2" target="4">
      <label>close2</label>
      <guard>t &lt; 5</guard>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="504.0" y="232.0"/>
    </transition>
    <transition source="2" target="4">
      <label>close2_2</label>
      <guard>t &lt; 5</guard>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="534.0" y="232.0"/>
    </transition>
    <transition source="4" target="4">
      <label>shut_closed1</label>
      <labelposition x="-64.0" y="-27.0" width="128.0" height="54.0"/>
      <middlepoint x="474.0" y="259.0"/>
    </transition>
    <transition source="4" target="4">
      <label>shut_closed1_2</label>
      <labelposition x="-72.0" y="-27.0" width="144.0" height="54.0"/>
      <middlepoint x="504.0" y="259.0"/>
    </transition>
    <transition source="4" target="4">
      <label>close2</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="534.0" y="259.0"/>
    </transition>
    <transition source="4" target="4">
      <label>close2_2</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="564.0" y="259.0"/>
    </transition>
    <transition source="1" target="2">
      <label>shut_closed1</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="316.0" y="86.0"/>
    </transition>
    <transition source="1" target="2">
      <label>shut_closed1_2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-36.0" width="144.0" height="72.0"/>
      <middlepoint x="316.0" y="56.0"/>
    </transition>
    <transition source="2" target="2">
      <label>shut_closed1</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="474.0" y="27.0"/>
    </transition>
    <transition source="2" target="2">
      <label>shut_closed1_2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-36.0" width="144.0" height="72.0"/>
      <middlepoint x="504.0" y="27.0"/>
    </transition>
    <transition source="3" target="2">
      <label>shut_closed1</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="286.0" y="202.0"/>
    </transition>
    <transition source="3" target="2">
      <label>shut_closed1_2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-72.0" y="-36.0" width="144.0" height="72.0"/>
      <middlepoint x="256.0" y="172.0"/>
    </transition>
    <transition source="1" target="4">
      <label>close2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="346.0" y="202.0"/>
    </transition>
    <transition source="1" target="4">
      <label>close2_2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="376.0" y="172.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="316.0" y="318.0"/>
    </transition>
    <transition source="3" target="4">
      <label>close2_2</label>
      <assignment>t' == 0</assignment>
      <labelposition x="-48.0" y="-36.0" width="96.0" height="72.0"/>
      <middlepoint x="316.0" y="288.0"/>
    </transition>
  </component>
  <component id="Referee">
    <param name="in_stop" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="in_reversing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="direction_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="in_stop_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="station_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="in_reversing_2" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="false"/>
    <param name="enter_0" type="label" local="false"/>
    <param name="reverse_0" type="label" local="false"/>
    <param name="enter_1" type="label" local="false"/>
    <param name="reverse_1" type="label" local="false"/>
    <location id="1" name="fine" x="182.0" y="107.0" width="96.0" height="54.0">
    </location>
    <location id="2" name="entry_fault" x="546.0" y="107.0" width="120.0" height="54.0">
    </location>
    <location id="3" name="reversal_fault" x="546.0" y="321.0" width="144.0" height="54.0">
    </location>
    <transition source="1" target="2">
      <label>enter_0</label>
      <guard>in_stop == 1 &amp;
direction == 0 &amp;
station == 0</guard>
      <labelposition x="-80.0" y="-54.0" width="160.0" height="108.0"/>
      <middlepoint x="364.0" y="77.0"/>
    </transition>
    <transition source="1" target="2">
      <label>enter_0</label>
      <guard>direction == 0 &amp;
station == 0 &amp;
in_reversing == 1</guard>
      <labelposition x="-84.0" y="-54.0" width="168.0" height="108.0"/>
      <middlepoint x="364.0" y="47.0"/>
    </transition>
    <transition source="1" target="1">
      <label>enter_0</label>
      <guard>in_stop == 0 &amp;
in_reversing == 0</guard>
      <labelposition x="-84.0" y="-45.0" width="168.0" height="90.0"/>
      <middlepoint x="182.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>enter_0</label>
      <guard>direction == 1</guard>
      <labelposition x="-72.0" y="-36.0" width="144.0" height="72.0"/>
      <middlepoint x="212.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>enter_0</label>
      <guard>station &gt;= 1</guard>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="242.0" y="27.0"/>
    </transition>
    <transition source="1" target="3">
      <label>reverse_0</label>
      <guard>in_stop == 1 &amp;
station == 0 &amp;
direction + direction_2 == 1</guard>
      <labelposition x="-128.0" y="-54.0" width="256.0" height="108.0"/>
      <middlepoint x="394.0" y="184.0"/>
    </transition>
    <transition source="1" target="3">
      <label>reverse_0</label>
      <guard>station == 0 &amp;
in_reversing == 1 &amp;
direction + direction_2 == 1</guard>
      <labelposition x="-128.0" y="-54.0" width="256.0" height="108.0"/>
      <middlepoint x="424.0" y="154.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_0</label>
      <guard>in_stop == 0 &amp;
in_reversing == 0</guard>
      <labelposition x="-84.0" y="-45.0" width="168.0" height="90.0"/>
      <middlepoint x="272.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_0</label>
      <guard>direction + direction_2 == 0</guard>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="302.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_0</label>
      <guard>direction + direction_2 == 2</guard>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="332.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_0</label>
      <guard>station &gt;= 1</guard>
      <labelposition x="-64.0" y="-36.0" width="128.0" height="72.0"/>
      <middlepoint x="362.0" y="27.0"/>
    </transition>
    <transition source="1" target="2">
      <label>enter_1</label>
      <guard>direction_2 == 0 &amp;
in_stop_2 == 1 &amp;
station_2 == 0</guard>
      <labelposition x="-88.0" y="-54.0" width="176.0" height="108.0"/>
      <middlepoint x="364.0" y="17.0"/>
    </transition>
    <transition source="1" target="2">
      <label>enter_1</label>
      <guard>direction_2 == 0 &amp;
station_2 == 0 &amp;
in_reversing_2 == 1</guard>
      <labelposition x="-92.0" y="-54.0" width="184.0" height="108.0"/>
      <middlepoint x="364.0" y="13.0"/>
    </transition>
    <transition source="1" target="1">
      <label>enter_1</label>
      <guard>in_stop_2 == 0 &amp;
in_reversing_2 == 0</guard>
      <labelposition x="-92.0" y="-45.0" width="184.0" height="90.0"/>
      <middlepoint x="392.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>enter_1</label>
      <guard>direction_2 == 1</guard>
      <labelposition x="-80.0" y="-36.0" width="160.0" height="72.0"/>
      <middlepoint x="182.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>enter_1</label>
      <guard>station_2 &gt;= 1</guard>
      <labelposition x="-72.0" y="-36.0" width="144.0" height="72.0"/>
      <middlepoint x="212.0" y="27.0"/>
    </transition>
    <transition source="1" target="3">
      <label>reverse_1</label>
      <guard>in_stop_2 == 1 &amp;
station_2 == 0 &amp;
direction + direction_2 == 1</guard>
      <labelposition x="-128.0" y="-54.0" width="256.0" height="108.0"/>
      <middlepoint x="454.0" y="124.0"/>
    </transition>
    <transition source="1" target="3">
      <label>reverse_1</label>
      <guard>station_2 == 0 &amp;
in_reversing_2 == 1 &amp;
direction + direction_2 == 1</guard>
      <labelposition x="-128.0" y="-54.0" width="256.0" height="108.0"/>
      <middlepoint x="484.0" y="94.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_1</label>
      <guard>in_stop_2 == 0 &amp;
in_reversing_2 == 0</guard>
      <labelposition x="-92.0" y="-45.0" width="184.0" height="90.0"/>
      <middlepoint x="242.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_1</label>
      <guard>direction + direction_2 == 0</guard>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="272.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_1</label>
      <guard>direction + direction_2 == 2</guard>
      <labelposition x="-128.0" y="-36.0" width="256.0" height="72.0"/>
      <middlepoint x="302.0" y="27.0"/>
    </transition>
    <transition source="1" target="1">
      <label>reverse_1</label>
      <guard>station_2 &gt;= 1</guard>
      <labelposition x="-72.0" y="-36.0" width="144.0" height="72.0"/>
      <middlepoint x="332.0" y="27.0"/>
    </transition>
    <transition source="2" target="2">
      <label>enter_0</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="546.0" y="27.0"/>
    </transition>
    <transition source="2" target="2">
      <label>enter_1</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="576.0" y="27.0"/>
    </transition>
    <transition source="2" target="2">
      <label>reverse_0</label>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="606.0" y="27.0"/>
    </transition>
    <transition source="2" target="2">
      <label>reverse_1</label>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="636.0" y="27.0"/>
    </transition>
    <transition source="3" target="3">
      <label>enter_0</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="546.0" y="241.0"/>
    </transition>
    <transition source="3" target="3">
      <label>enter_1</label>
      <labelposition x="-48.0" y="-27.0" width="96.0" height="54.0"/>
      <middlepoint x="576.0" y="241.0"/>
    </transition>
    <transition source="3" target="3">
      <label>reverse_0</label>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="606.0" y="241.0"/>
    </transition>
    <transition source="3" target="3">
      <label>reverse_1</label>
      <labelposition x="-52.0" y="-27.0" width="104.0" height="54.0"/>
      <middlepoint x="636.0" y="241.0"/>
    </transition>
  </component>
  <component id="line_original">
    <param name="train_0.x" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_1.x" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_0.direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_0.station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="traindoor_0.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_1.direction" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_1.station" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="traindoor_1.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_0_0.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_0_1.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_0_2.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_0_3.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_1_0.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_1_1.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_1_2.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="screendoor_1_3.closing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_1.in_depot" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_0.in_depot" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_1.in_stop" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_1.in_reversing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_0.in_stop" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="train_0.in_reversing" type="int" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="enter_0" type="label" local="false"/>
    <param name="enter_1" type="label" local="false"/>
    <param name="near_stop_0" type="label" local="false"/>
    <param name="near_stop_1" type="label" local="false"/>
    <param name="stop_leave_0" type="label" local="false"/>
    <param name="stop_leave_1" type="label" local="false"/>
    <param name="reverse_0" type="label" local="false"/>
    <param name="reverse_1" type="label" local="false"/>
    <param name="brake_0" type="label" local="false"/>
    <param name="brake_1" type="label" local="false"/>
    <param name="release_0" type="label" local="false"/>
    <param name="release_1" type="label" local="false"/>
    <param name="open1_0" type="label" local="false"/>
    <param name="open1_1" type="label" local="false"/>
    <param name="close1_0" type="label" local="false"/>
    <param name="close1_1" type="label" local="false"/>
    <param name="shut_closed1_0_0_0" type="label" local="false"/>
    <param name="shut_closed1_0_0_1" type="label" local="false"/>
    <param name="shut_closed1_0_1_0" type="label" local="false"/>
    <param name="shut_closed1_0_1_1" type="label" local="false"/>
    <param name="shut_closed1_0_2_0" type="label" local="false"/>
    <param name="shut_closed1_0_2_1" type="label" local="false"/>
    <param name="shut_closed1_0_3_0" type="label" local="false"/>
    <param name="shut_closed1_0_3_1" type="label" local="false"/>
    <param name="shut_closed1_1_0_0" type="label" local="false"/>
    <param name="shut_closed1_1_0_1" type="label" local="false"/>
    <param name="shut_closed1_1_1_0" type="label" local="false"/>
    <param name="shut_closed1_1_1_1" type="label" local="false"/>
    <param name="shut_closed1_1_2_0" type="label" local="false"/>
    <param name="shut_closed1_1_2_1" type="label" local="false"/>
    <param name="shut_closed1_1_3_0" type="label" local="false"/>
    <param name="shut_closed1_1_3_1" type="label" local="false"/>
    <param name="open2_0_0_0" type="label" local="false"/>
    <param name="open2_0_0_1" type="label" local="false"/>
    <param name="open2_0_1_0" type="label" local="false"/>
    <param name="open2_0_1_1" type="label" local="false"/>
    <param name="open2_0_2_0" type="label" local="false"/>
    <param name="open2_0_2_1" type="label" local="false"/>
    <param name="open2_0_3_0" type="label" local="false"/>
    <param name="open2_0_3_1" type="label" local="false"/>
    <param name="open2_1_0_0" type="label" local="false"/>
    <param name="open2_1_0_1" type="label" local="false"/>
    <param name="open2_1_1_0" type="label" local="false"/>
    <param name="open2_1_1_1" type="label" local="false"/>
    <param name="open2_1_2_0" type="label" local="false"/>
    <param name="open2_1_2_1" type="label" local="false"/>
    <param name="open2_1_3_0" type="label" local="false"/>
    <param name="open2_1_3_1" type="label" local="false"/>
    <param name="close2_0_0_0" type="label" local="false"/>
    <param name="close2_0_0_1" type="label" local="false"/>
    <param name="close2_0_1_0" type="label" local="false"/>
    <param name="close2_0_1_1" type="label" local="false"/>
    <param name="close2_0_2_0" type="label" local="false"/>
    <param name="close2_0_2_1" type="label" local="false"/>
    <param name="close2_0_3_0" type="label" local="false"/>
    <param name="close2_0_3_1" type="label" local="false"/>
    <param name="close2_1_0_0" type="label" local="false"/>
    <param name="close2_1_0_1" type="label" local="false"/>
    <param name="close2_1_1_0" type="label" local="false"/>
    <param name="close2_1_1_1" type="label" local="false"/>
    <param name="close2_1_2_0" type="label" local="false"/>
    <param name="close2_1_2_1" type="label" local="false"/>
    <param name="close2_1_3_0" type="label" local="false"/>
    <param name="close2_1_3_1" type="label" local="false"/>
    <param name="shut_closed2_0_0_0" type="label" local="false"/>
    <param name="shut_closed2_0_0_1" type="label" local="false"/>
    <param name="shut_closed2_0_1_0" type="label" local="false"/>
    <param name="shut_closed2_0_1_1" type="label" local="false"/>
    <param name="shut_closed2_0_2_0" type="label" local="false"/>
    <param name="shut_closed2_0_2_1" type="label" local="false"/>
    <param name="shut_closed2_0_3_0" type="label" local="false"/>
    <param name="shut_closed2_0_3_1" type="label" local="false"/>
    <param name="shut_closed2_1_0_0" type="label" local="false"/>
    <param name="shut_closed2_1_0_1" type="label" local="false"/>
    <param name="shut_closed2_1_1_0" type="label" local="false"/>
    <param name="shut_closed2_1_1_1" type="label" local="false"/>
    <param name="shut_closed2_1_2_0" type="label" local="false"/>
    <param name="shut_closed2_1_2_1" type="label" local="false"/>
    <param name="shut_closed2_1_3_0" type="label" local="false"/>
    <param name="shut_closed2_1_3_1" type="label" local="false"/>
    <bind component="LineTrain" as="train_0" x="214.0" y="548.0">
      <map key="x">train_0.x</map>
      <map key="direction">train_0.direction</map>
      <map key="station">train_0.station</map>
      <map key="in_depot">train_0.in_depot</map>
      <map key="in_stop">train_0.in_stop</map>
      <map key="in_reversing">train_0.in_reversing</map>
      <map key="enter_0">enter_0</map>
      <map key="stop_leave_0">stop_leave_0</map>
      <map key="in_depot_2">train_1.in_depot</map>
      <map key="direction_2">train_1.direction</map>
      <map key="x_2">train_1.x</map>
      <map key="reverse_0">reverse_0</map>
      <map key="near_stop_0">near_stop_0</map>
      <map key="brake_0">brake_0</map>
      <map key="release_0">release_0</map>
    </bind>
    <bind component="Door" as="traindoor_0" x="642.0" y="548.0">
      <map key="closing">traindoor_0.closing</map>
      <map key="open1">open1_0</map>
      <map key="close1">close1_0</map>
      <map key="shut_closed1_0_0">shut_closed1_0_0_0</map>
      <map key="direction">train_0.direction</map>
      <map key="station">train_0.station</map>
      <map key="shut_closed1_0_1">shut_closed1_0_1_0</map>
      <map key="shut_closed1_0_2">shut_closed1_0_2_0</map>
      <map key="shut_closed1_0_3">shut_closed1_0_3_0</map>
      <map key="shut_closed1_1_0">shut_closed1_1_0_0</map>
      <map key="shut_closed1_1_1">shut_closed1_1_1_0</map>
      <map key="shut_closed1_1_2">shut_closed1_1_2_0</map>
      <map key="shut_closed1_1_3">shut_closed1_1_3_0</map>
    </bind>
    <bind component="Controller" as="controller_0" x="1070.0" y="548.0">
      <map key="enter">enter_0</map>
      <map key="near_stop">near_stop_0</map>
      <map key="reverse">reverse_0</map>
      <map key="open2_0_0">open2_0_0_0</map>
      <map key="direction">train_0.direction</map>
      <map key="station">train_0.station</map>
      <map key="open2_0_1">open2_0_1_0</map>
      <map key="open2_0_2">open2_0_2_0</map>
      <map key="open2_0_3">open2_0_3_0</map>
      <map key="open2_1_0">open2_1_0_0</map>
      <map key="open2_1_1">open2_1_1_0</map>
      <map key="open2_1_2">open2_1_2_0</map>
      <map key="open2_1_3">open2_1_3_0</map>
      <map key="open1">open1_0</map>
      <map key="close1">close1_0</map>
      <map key="close2_0_0">close2_0_0_0</map>
      <map key="closing">traindoor_0.closing</map>
      <map key="close2_0_1">close2_0_1_0</map>
      <map key="close2_0_2">close2_0_2_0</map>
      <map key="close2_0_3">close2_0_3_0</map>
      <map key="close2_1_0">close2_1_0_0</map>
      <map key="close2_1_1">close2_1_1_0</map>
      <map key="close2_1_2">close2_1_2_0</map>
      <map key="close2_1_3">close2_1_3_0</map>
      <map key="shut_closed1_0_0">shut_closed1_0_0_0</map>
      <map key="shut_closed1_0_1">shut_closed1_0_1_0</map>
      <map key="shut_closed1_0_2">shut_closed1_0_2_0</map>
      <map key="shut_closed1_0_3">shut_closed1_0_3_0</map>
      <map key="shut_closed1_1_0">shut_closed1_1_0_0</map>
      <map key="shut_closed1_1_1">shut_closed1_1_1_0</map>
      <map key="shut_closed1_1_2">shut_closed1_1_2_0</map>
      <map key="shut_closed1_1_3">shut_closed1_1_3_0</map>
      <map key="stop_leave">stop_leave_0</map>
      <map key="closing_2">screendoor_0_0.closing</map>
      <map key="closing_3">screendoor_0_1.closing</map>
      <map key="closing_4">screendoor_0_2.closing</map>
      <map key="closing_5">screendoor_0_3.closing</map>
      <map key="closing_6">screendoor_1_0.closing</map>
      <map key="closing_7">screendoor_1_1.closing</map>
      <map key="closing_8">screendoor_1_2.closing</map>
      <map key="closing_9">screendoor_1_3.closing</map>
      <map key="shut_closed2_0_0">shut_closed2_0_0_0</map>
      <map key="shut_closed2_0_1">shut_closed2_0_1_0</map>
      <map key="shut_closed2_0_2">shut_closed2_0_2_0</map>
      <map key="shut_closed2_0_3">shut_closed2_0_3_0</map>
      <map key="shut_closed2_1_0">shut_closed2_1_0_0</map>
      <map key="shut_closed2_1_1">shut_closed2_1_1_0</map>
      <map key="shut_closed2_1_2">shut_closed2_1_2_0</map>
      <map key="shut_closed2_1_3">shut_closed2_1_3_0</map>
    </bind>
    <bind component="LineTrain_2" as="train_1" x="1498.0" y="548.0">
      <map key="x">train_1.x</map>
      <map key="direction">train_1.direction</map>
      <map key="station">train_1.station</map>
      <map key="in_depot">train_1.in_depot</map>
      <map key="in_stop">train_1.in_stop</map>
      <map key="in_reversing">train_1.in_reversing</map>
      <map key="enter_1">enter_1</map>
      <map key="stop_leave_1">stop_leave_1</map>
      <map key="in_depot_2">train_0.in_depot</map>
      <map key="direction_2">train_0.direction</map>
      <map key="x_2">train_0.x</map>
      <map key="reverse_1">reverse_1</map>
      <map key="near_stop_1">near_stop_1</map>
      <map key="brake_1">brake_1</map>
      <map key="release_1">release_1</map>
    </bind>
    <bind component="Door" as="traindoor_1" x="1926.0" y="548.0">
      <map key="closing">traindoor_1.closing</map>
      <map key="open1">open1_1</map>
      <map key="close1">close1_1</map>
      <map key="shut_closed1_0_0">shut_closed1_0_0_1</map>
      <map key="direction">train_1.direction</map>
      <map key="station">train_1.station</map>
      <map key="shut_closed1_0_1">shut_closed1_0_1_1</map>
      <map key="shut_closed1_0_2">shut_closed1_0_2_1</map>
      <map key="shut_closed1_0_3">shut_closed1_0_3_1</map>
      <map key="shut_closed1_1_0">shut_closed1_1_0_1</map>
      <map key="shut_closed1_1_1">shut_closed1_1_1_1</map>
      <map key="shut_closed1_1_2">shut_closed1_1_2_1</map>
      <map key="shut_closed1_1_3">shut_closed1_1_3_1</map>
    </bind>
    <bind component="Controller" as="controller_1" x="1926.0" y="1644.0">
      <map key="enter">enter_1</map>
      <map key="near_stop">near_stop_1</map>
      <map key="reverse">reverse_1</map>
      <map key="open2_0_0">open2_0_0_1</map>
      <map key="direction">train_1.direction</map>
      <map key="station">train_1.station</map>
      <map key="open2_0_1">open2_0_1_1</map>
      <map key="open2_0_2">open2_0_2_1</map>
      <map key="open2_0_3">open2_0_3_1</map>
      <map key="open2_1_0">open2_1_0_1</map>
      <map key="open2_1_1">open2_1_1_1</map>
      <map key="open2_1_2">open2_1_2_1</map>
      <map key="open2_1_3">open2_1_3_1</map>
      <map key="open1">open1_1</map>
      <map key="close1">close1_1</map>
      <map key="close2_0_0">close2_0_0_1</map>
      <map key="closing">traindoor_1.closing</map>
      <map key="close2_0_1">close2_0_1_1</map>
      <map key="close2_0_2">close2_0_2_1</map>
      <map key="close2_0_3">close2_0_3_1</map>
      <map key="close2_1_0">close2_1_0_1</map>
      <map key="close2_1_1">close2_1_1_1</map>
      <map key="close2_1_2">close2_1_2_1</map>
      <map key="close2_1_3">close2_1_3_1</map>
      <map key="shut_closed1_0_0">shut_closed1_0_0_1</map>
      <map key="shut_closed1_0_1">shut_closed1_0_1_1</map>
      <map key="shut_closed1_0_2">shut_closed1_0_2_1</map>
      <map key="shut_closed1_0_3">shut_closed1_0_3_1</map>
      <map key="shut_closed1_1_0">shut_closed1_1_0_1</map>
      <map key="shut_closed1_1_1">shut_closed1_1_1_1</map>
      <map key="shut_closed1_1_2">shut_closed1_1_2_1</map>
      <map key="shut_closed1_1_3">shut_closed1_1_3_1</map>
      <map key="stop_leave">stop_leave_1</map>
      <map key="closing_2">screendoor_0_0.closing</map>
      <map key="closing_3">screendoor_0_1.closing</map>
      <map key="closing_4">screendoor_0_2.closing</map>
      <map key="closing_5">screendoor_0_3.closing</map>
      <map key="closing_6">screendoor_1_0.closing</map>
      <map key="closing_7">screendoor_1_1.closing</map>
      <map key="closing_8">screendoor_1_2.closing</map>
      <map key="closing_9">screendoor_1_3.closing</map>
      <map key="shut_closed2_0_0">shut_closed2_0_0_1</map>
      <map key="shut_closed2_0_1">shut_closed2_0_1_1</map>
      <map key="shut_closed2_0_2">shut_closed2_0_2_1</map>
      <map key="shut_closed2_0_3">shut_closed2_0_3_1</map>
      <map key="shut_closed2_1_0">shut_closed2_1_0_1</map>
      <map key="shut_closed2_1_1">shut_closed2_1_1_1</map>
      <map key="shut_closed2_1_2">shut_closed2_1_2_1</map>
      <map key="shut_closed2_1_3">shut_closed2_1_3_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_0_0" x="1498.0" y="1644.0">
      <map key="closing">screendoor_0_0.closing</map>
      <map key="open2">open2_0_0_0</map>
      <map key="open2_2">open2_0_0_1</map>
      <map key="close2">close2_0_0_0</map>
      <map key="close2_2">close2_0_0_1</map>
      <map key="shut_closed2">shut_closed2_0_0_0</map>
      <map key="shut_closed2_2">shut_closed2_0_0_1</map>
    </bind>
    <bind component="Monitor" as="monitor_0_0" x="1070.0" y="1644.0">
      <map key="close2">close2_0_0_0</map>
      <map key="close2_2">close2_0_0_1</map>
      <map key="shut_closed1">shut_closed1_0_0_0</map>
      <map key="shut_closed1_2">shut_closed1_0_0_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_0_1" x="642.0" y="1644.0">
      <map key="closing">screendoor_0_1.closing</map>
      <map key="open2">open2_0_1_0</map>
      <map key="open2_2">open2_0_1_1</map>
      <map key="close2">close2_0_1_0</map>
      <map key="close2_2">close2_0_1_1</map>
      <map key="shut_closed2">shut_closed2_0_1_0</map>
      <map key="shut_closed2_2">shut_closed2_0_1_1</map>
    </bind>
    <bind component="Monitor" as="monitor_0_1" x="214.0" y="1644.0">
      <map key="close2">close2_0_1_0</map>
      <map key="close2_2">close2_0_1_1</map>
      <map key="shut_closed1">shut_closed1_0_1_0</map>
      <map key="shut_closed1_2">shut_closed1_0_1_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_0_2" x="214.0" y="2740.0">
      <map key="closing">screendoor_0_2.closing</map>
      <map key="open2">open2_0_2_0</map>
      <map key="open2_2">open2_0_2_1</map>
      <map key="close2">close2_0_2_0</map>
      <map key="close2_2">close2_0_2_1</map>
      <map key="shut_closed2">shut_closed2_0_2_0</map>
      <map key="shut_closed2_2">shut_closed2_0_2_1</map>
    </bind>
    <bind component="Monitor" as="monitor_0_2" x="642.0" y="2740.0">
      <map key="close2">close2_0_2_0</map>
      <map key="close2_2">close2_0_2_1</map>
      <map key="shut_closed1">shut_closed1_0_2_0</map>
      <map key="shut_closed1_2">shut_closed1_0_2_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_0_3" x="1070.0" y="2740.0">
      <map key="closing">screendoor_0_3.closing</map>
      <map key="open2">open2_0_3_0</map>
      <map key="open2_2">open2_0_3_1</map>
      <map key="close2">close2_0_3_0</map>
      <map key="close2_2">close2_0_3_1</map>
      <map key="shut_closed2">shut_closed2_0_3_0</map>
      <map key="shut_closed2_2">shut_closed2_0_3_1</map>
    </bind>
    <bind component="Monitor" as="monitor_0_3" x="1498.0" y="2740.0">
      <map key="close2">close2_0_3_0</map>
      <map key="close2_2">close2_0_3_1</map>
      <map key="shut_closed1">shut_closed1_0_3_0</map>
      <map key="shut_closed1_2">shut_closed1_0_3_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_1_0" x="1926.0" y="2740.0">
      <map key="closing">screendoor_1_0.closing</map>
      <map key="open2">open2_1_0_0</map>
      <map key="open2_2">open2_1_0_1</map>
      <map key="close2">close2_1_0_0</map>
      <map key="close2_2">close2_1_0_1</map>
      <map key="shut_closed2">shut_closed2_1_0_0</map>
      <map key="shut_closed2_2">shut_closed2_1_0_1</map>
    </bind>
    <bind component="Monitor" as="monitor_1_0" x="1926.0" y="3836.0">
      <map key="close2">close2_1_0_0</map>
      <map key="close2_2">close2_1_0_1</map>
      <map key="shut_closed1">shut_closed1_1_0_0</map>
      <map key="shut_closed1_2">shut_closed1_1_0_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_1_1" x="1498.0" y="3836.0">
      <map key="closing">screendoor_1_1.closing</map>
      <map key="open2">open2_1_1_0</map>
      <map key="open2_2">open2_1_1_1</map>
      <map key="close2">close2_1_1_0</map>
      <map key="close2_2">close2_1_1_1</map>
      <map key="shut_closed2">shut_closed2_1_1_0</map>
      <map key="shut_closed2_2">shut_closed2_1_1_1</map>
    </bind>
    <bind component="Monitor" as="monitor_1_1" x="1070.0" y="3836.0">
      <map key="close2">close2_1_1_0</map>
      <map key="close2_2">close2_1_1_1</map>
      <map key="shut_closed1">shut_closed1_1_1_0</map>
      <map key="shut_closed1_2">shut_closed1_1_1_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_1_2" x="642.0" y="3836.0">
      <map key="closing">screendoor_1_2.closing</map>
      <map key="open2">open2_1_2_0</map>
      <map key="open2_2">open2_1_2_1</map>
      <map key="close2">close2_1_2_0</map>
      <map key="close2_2">close2_1_2_1</map>
      <map key="shut_closed2">shut_closed2_1_2_0</map>
      <map key="shut_closed2_2">shut_closed2_1_2_1</map>
    </bind>
    <bind component="Monitor" as="monitor_1_2" x="214.0" y="3836.0">
      <map key="close2">close2_1_2_0</map>
      <map key="close2_2">close2_1_2_1</map>
      <map key="shut_closed1">shut_closed1_1_2_0</map>
      <map key="shut_closed1_2">shut_closed1_1_2_1</map>
    </bind>
    <bind component="Door_2" as="screendoor_1_3" x="214.0" y="4932.0">
      <map key="closing">screendoor_1_3.closing</map>
      <map key="open2">open2_1_3_0</map>
      <map key="open2_2">open2_1_3_1</map>
      <map key="close2">close2_1_3_0</map>
      <map key="close2_2">close2_1_3_1</map>
      <map key="shut_closed2">shut_closed2_1_3_0</map>
      <map key="shut_closed2_2">shut_closed2_1_3_1</map>
    </bind>
    <bind component="Monitor" as="monitor_1_3" x="642.0" y="4932.0">
      <map key="close2">close2_1_3_0</map>
      <map key="close2_2">close2_1_3_1</map>
      <map key="shut_closed1">shut_closed1_1_3_0</map>
      <map key="shut_closed1_2">shut_closed1_1_3_1</map>
    </bind>
    <bind component="Referee" as="referee" x="1070.0" y="4932.0">
      <map key="enter_0">enter_0</map>
      <map key="in_stop">train_1.in_stop</map>
      <map key="direction">train_1.direction</map>
      <map key="station">train_1.station</map>
      <map key="in_reversing">train_1.in_reversing</map>
      <map key="reverse_0">reverse_0</map>
      <map key="direction_2">train_0.direction</map>
      <map key="enter_1">enter_1</map>
      <map key="in_stop_2">train_0.in_stop</map>
      <map key="station_2">train_0.station</map>
      <map key="in_reversing_2">train_0.in_reversing</map>
      <map key="reverse_1">reverse_1</map>
    </bind>
  </component>
</sspaceex>
