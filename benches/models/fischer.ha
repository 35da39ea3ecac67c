// Fischer's protocol for n processes. Each clock drifts within a range of its own.
const n = 4;
const write = 1;                         // by its own clock, a process writes the lock within this time
const wait = 2.1;                        // and then waits this long; 1.1 is too short

int lock in 0..n = 0;

automaton Process(id: const) {
    real t = 0;
    flow 1 - id / (4 * n) <= t' <= 1 + id / (2 * n);

    initial mode idle { when lock == 0 do t := 0 -> request; }
    mode request      { while t <= write;  do lock := id, t := 0 -> waiting; }
    mode waiting      { when t >= wait && lock == id -> critical;  when t >= wait && lock != id -> idle; }
    mode critical     { do lock := 0 -> idle; }
}

system {
    for i in 0..<n { process[i] = Process(i + 1); }
}

property exclusion: never exists i in 0..<n, j in 0..<i: loc(process[i]) == critical && loc(process[j]) == critical;
