// Names that would be markup in HTML or SVG, or formulas in a spreadsheet, if they were not kept as text.

label `=HYPERLINK("x")`;

automaton `<!--<iframe>` {
    real `@SUM(A1)` = 0;
    initial mode `+1&lt;` {
        flow `@SUM(A1)`' == 1;
        while `@SUM(A1)` <= 2;
        on `=HYPERLINK("x")` when `@SUM(A1)` == 2 -> `</script><img src=x onerror=injected=1>`;
    }
    mode `</script><img src=x onerror=injected=1>` { }
}

property `"><img src=x>`: never loc(`<!--<iframe>`) == `</script><img src=x onerror=injected=1>`;
