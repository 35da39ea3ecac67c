// n cars, each with a gap to the one before it. A car closes in or falls back, and reacts late.
const n = 3;
const reaction = 1;                      // 3 is too slow

automaton Car(id: const) {
    real gap = 20 + id;
    clock t;
    initial mode closing { flow -3 <= gap' <= 1;  while gap >= 8;  when gap <= 10 do t := 0 -> noticing; }
    mode noticing        { flow -3 <= gap' <= 0;  while t <= reaction;  -> yielding; }
    mode yielding        { flow 1 <= gap' <= 2;  while gap <= 30;  when gap >= 20 -> closing; }
}

system {
    for i in 0..<n { car[i] = Car(i); }
}

property apart: never exists i in 0..<n: car[i].gap <= 0;
