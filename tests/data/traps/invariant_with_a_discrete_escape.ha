const a = [0, 1];
int i in 0..1 = 0;
automaton A { real x = 10; initial mode m { flow x' == -1; while x <= 5 || a[i] == 0; } }
property p: never A.x <= 0;
