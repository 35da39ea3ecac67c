int k in 0..1 = 1;
automaton A { real x = 0; initial mode m { flow k * x' == 1; } }
property p: never A.x >= 5;
