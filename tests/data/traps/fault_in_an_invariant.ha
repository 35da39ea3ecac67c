const a = [3, 4];
int i in 0..2 = 0;
automaton A { clock t; initial mode m { while t <= a[i]; when t >= 1 && i < 2 do i := i + 1, t := 0; } mode n { } }
property p: never A.t < 0;
