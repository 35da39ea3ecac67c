automaton A { real x = 0; initial mode a { flow x' == 1; -> b; } mode b { flow x' == 1; } }
automaton B { real y = 0; initial mode m { flow loc(A) == a => y' == 2, loc(A) != a => y' == 0; } }
property p: never B.y - A.x >= 5;
