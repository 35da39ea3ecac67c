const a = [3, 4];
int i in 0..2 = 2;
automaton A { real f = 0; initial mode m { when f == 1 && a[i] == 3 -> n; } mode n { } }
property p: never loc(A) == n;
