int k in 0..1 = 0;
automaton A { real x = 0; initial mode m { flow x' == k; do k := 1; } }
property p: never A.x >= 5;
