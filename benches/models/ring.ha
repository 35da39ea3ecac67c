// A timed token ring of n stations with drifting clocks. The token must come round in time.
const n = 4;
const deadline = 3 * n;                  // 2 * n is too tight

automaton Station(first: const, take: label, pass: label) {
    real held = 0;
    if first { initial mode sending { } mode idle { } } else { initial mode idle { } mode sending { } }
    in idle    { on take do held := 0 -> sending; }
    in sending { flow 0.9 <= held' <= 1.1;  while held <= 2;  on pass when held >= 1 -> idle; }
}

automaton Watch(lap: label) {
    clock t;
    mode timing { on lap do t := 0; }
}

system {
    label token[n];
    for i in 0..<n { station[i] = Station(i == 0, token[i], token[(i + 1) % n]); }
    watch = Watch(token[0]);
}

property in_time: never watch.t > deadline;
