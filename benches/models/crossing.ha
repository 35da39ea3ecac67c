// A level crossing with n tracks. The gate must be down whenever a train is within 10 m.
const n = 3;
const delay = 5;                         // the controller's reaction time; 12 is too slow

automaton Train(id: const, near: label, gone: label) {
    real x = 2000;                       // metres to the crossing
    initial mode far { on near do x := 1000 -> coming; }
    mode coming      { flow -50 - id <= x' <= -40;  while x >= -100;  on gone when x == -100 do x := 2000 -> far; }
}

automaton Controller(near: label[], gone: label[], lower: label, raise: label) {
    clock z;
    int inside in 0..n = 0;
    initial mode idle {
        on near do inside := inside + 1, z := 0 -> lowering;
        on gone do inside := inside - 1, z := 0 -> raising;
    }
    mode lowering {
        while z <= delay;
        on near do inside := inside + 1;
        on gone do inside := inside - 1;
        on lower -> idle;
    }
    mode raising {
        while z <= delay;
        on near do inside := inside + 1, z := 0 -> lowering;
        on gone do inside := inside - 1;
        on raise when inside == 0 -> idle;
        when inside > 0 -> idle;
    }
}

automaton Gate(lower: label, raise: label) {
    real angle = 90;
    initial mode up { }
    mode falling    { flow angle' == -9;  while angle >= 0;  when angle == 0 -> down; }
    mode down       { on lower; }
    mode rising     { flow angle' == 9;  while angle <= 90;  when angle == 90 -> up; }
    in up, falling, rising   { on lower -> falling; }
    in falling, down, rising { on raise -> rising; }
}

system {
    label near[n], gone[n];
    for i in 0..<n { train[i] = Train(i / n, near[i], gone[i]); }
    controller = Controller(near, gone, lower, raise);
    gate = Gate(lower, raise);
}

property guarded: never loc(gate) != down && exists i in 0..<n: train[i].x <= 10;
