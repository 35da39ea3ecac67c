// A tank that fills for 5 s at an uncertain rate, and drains.

const limit = 10;

automaton tank {
    real level = 0;
    clock t;
    initial mode filling { flow 1 <= level' < 2;  while t <= 5;  when t == 5 do t := 0 -> draining; }
    mode draining        { flow level' == -1;  while level >= 0; }
}

property no_overflow: never tank.level >= limit;
