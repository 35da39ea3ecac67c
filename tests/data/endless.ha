// Reals that run through the powers of 2 and 3 for ever. The first property is hard, and the others easy.

automaton Powers {
    real x = 1, y = 1;
    initial mode going {
        do x := 2 * x;
        do y := 3 * y;
        when x == y && x > 1 -> met;
    }
    mode met { }
}

property apart: never loc(Powers) == met;
property positive: never Powers.x < 1;
property small: never Powers.x == 8;
