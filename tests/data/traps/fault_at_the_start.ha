const a = [3, 4];
int i in 0..2;
initially a[i] >= 3;
automaton A { clock t; initial mode m { } mode n { } }
property p: never loc(A) == n;
