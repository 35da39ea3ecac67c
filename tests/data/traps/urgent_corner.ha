automaton A {
  real x = 0; real v = 0; clock t;
  initial mode m { flow x' == v, v' == 1; while t <= 2; urgent when v > 0 && x <= 0 -> n; }
  mode n { }
}
property p: never A.x >= 1;
