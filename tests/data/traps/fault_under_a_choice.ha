const a = [3, 4];
int i in 0..1 = 1;
automaton A { clock t; initial mode m { choose k in 0..1 when a[i + k] == 3 && k == 0 -> n; } mode n { } }
property p: never loc(A) == n;
