automaton A {
  real x = 1; clock t;
  initial mode m { flow x' == x; while t <= 3; urgent when x >= 1e400 && t >= 0.01 -> n; }
  mode n { }
}
property p: never A.x >= 10;
