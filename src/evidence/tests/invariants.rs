use itertools::Itertools;

use super::{prove, rejects};
use crate::evidence::Invariant::{Inside, Outside};

const TANK: &str = "
    automaton A {
        real x = 0; clock t;
        initial mode fill { flow 1 <= x' <= 2; while t <= 5; when t == 5 -> drain; }
        mode drain { flow x' == -1; while x >= 0; when x == 0 do t := 0 -> fill; }
    }
    property p: never A.x > 10;";

#[test]
fn each_failing_obligation_is_named() {
    let (fill, drain) = ("loc(A)==fill & x <= 2*t", "loc(A)==drain & x <= 10");
    assert_eq!(prove(TANK, Inside, &[fill, drain]), Ok(()));
    rejects(prove(TANK, Inside, &[drain]), "leaves out an initial state, in A.fill");
    rejects(prove(TANK, Inside, &[fill]), "region 1: the jump (A: fill -> drain) leaves the invariant, in A.fill");
    rejects(prove(TANK, Inside, &[fill, "loc(A)==drain & x < 10"]), "fill -> drain");
    rejects(
        prove(TANK, Inside, &["loc(A)==fill & x <= 1.9*t", drain]),
        "region 1: a delay leaves the invariant, in A.fill",
    );
    rejects(prove(TANK, Inside, &[fill, "loc(A)==drain & x <= 11"]), "region 2: the invariant admits a state");
    rejects(prove(TANK, Inside, &[]), "initial");
}

#[test]
fn an_outside_invariant_is_closed_backwards() {
    let (fill, drain) = ("loc(A)==fill & x > 2*t", "loc(A)==drain & x > 10");
    assert_eq!(prove(TANK, Outside, &[fill, drain]), Ok(()));
    rejects(prove(TANK, Outside, &[fill]), "admits a state of the property's set, in A.drain");
    rejects(prove(TANK, Outside, &["x > 10"]), "a delay");
    rejects(prove(TANK, Outside, &[fill, "loc(A)==drain & x >= 10"]), "fill -> drain");
    rejects(prove(TANK, Outside, &["loc(A)==fill & x >= 2*t", drain]), "leaves out an initial state");
    rejects(prove(TANK, Outside, &[]), "admits");
}

#[test]
fn a_successor_may_lie_only_in_a_union() {
    let pieces = |middle| ["loc(A)==fill & x <= 2*t", "loc(A)==drain & x < 6", middle, "loc(A)==drain & 7 < x <= 10"];
    assert_eq!(prove(TANK, Inside, &pieces("loc(A)==drain & 6 <= x <= 7")), Ok(()));
    rejects(prove(TANK, Inside, &pieces("loc(A)==drain & 6 < x <= 7")), "leaves");
}

#[test]
fn strict_and_free_rates_need_a_positive_delay() {
    let text = "automaton A { clock t; real x = 0; real y = 0; mode m { flow x' > 0; free y; } }
        property p: never A.t > 0 && A.x == 0 || A.t == 0 && A.y > 0;";
    assert_eq!(prove(text, Inside, &["t == 0 & x == 0 & y == 0", "t > 0 & x > 0"]), Ok(()));
    rejects(prove(text, Inside, &["t == 0 & x == 0 & y == 0", "t > 0 & x > 0 & y <= 1000*t"]), "a delay");
}

#[test]
fn urgency_stops_time_at_the_first_instant_and_no_sooner() {
    let text = |guard: &str, invariant: &str| {
        format!(
            "automaton A {{ clock x; real y = 0; initial mode a {{ urgent when {guard} do y := x + 1 -> b; }}
                 urgent mode b {{ while {invariant}; }} }}
             property p: never A.x > 3;"
        )
    };
    assert_eq!(prove(&text("x >= 3", "true"), Inside, &["x <= 3"]), Ok(()));
    assert_eq!(prove(&text("x > 3", "true"), Inside, &["x <= 3"]), Ok(()));
    assert_eq!(prove(&text("x == 3", "true"), Inside, &["x <= 3"]), Ok(()));
    assert_eq!(prove(&text("x == 3", "true"), Outside, &["x > 3"]), Ok(()));
    assert_eq!(prove(&text("true", "y >= 4"), Inside, &["x <= 3"]), Ok(()));
    rejects(prove(&text("x >= 3", "true"), Inside, &["x < 3"]), "a delay");
    rejects(prove(&text("x == 3", "y > 4"), Inside, &["x <= 3"]), "a delay");
}

#[test]
fn a_curve_may_go_round_an_urgent_set() {
    let text = |wall: &str| {
        format!(
            "automaton A {{ clock x; real y = 0; initial mode a {{ flow -1 <= y' <= 1; urgent when {wall} -> b; }}
                 urgent mode b {{ }} }}
             property p: never A.x > 2 && A.y == 0;"
        )
    };
    let cone = ["x <= 2 & y <= x & -x <= y"];
    assert_eq!(prove(&text("x == 2 && -2 <= y <= 2"), Inside, &cone), Ok(()));
    rejects(prove(&text("x == 2 && -2 <= y < 2"), Inside, &cone), "a delay");
}

#[test]
fn a_fault_must_be_excluded() {
    let text = |top: i32, update: &str| {
        format!(
            "int n in 0..3 = 0; bool seen[3] = false;
             automaton A {{ clock t; mode m {{ when n < {top} do {update}; }} }} property p: never A.t < 0;"
        )
    };
    assert_eq!(prove(&text(3, "n := n + 1"), Inside, &["t >= 0"]), Ok(()));
    rejects(prove(&text(4, "n := n + 1"), Inside, &["t >= 0"]), "faults");
    rejects(prove(&text(4, "n := n + 1"), Outside, &["t < 0"]), "faults");
    rejects(prove(&text(4, "seen[n] := true"), Outside, &["t < 0"]), "faults");
    assert_eq!(prove(&text(4, "seen[n] := true"), Outside, &["t < 0", "n == 3"]), Ok(()));
    assert_eq!(prove(&text(4, "t := 1 / (n - 2) + 1"), Inside, &["t >= 0 & n == 0"]), Ok(()));
    rejects(prove(&text(4, "t := abs(1 / (n - 2))"), Inside, &["t >= 0"]), "faults");
}

#[test]
fn a_guard_faults_whatever_its_other_parts_say() {
    let text = |guard: &str, partner: &str| {
        format!(
            "int n in 0..1 = 0; label go;
             automaton A {{ clock t; mode m {{ while t <= 1; on go when {guard}; }} }}
             automaton B {{ mode m {{ on go when {partner}; }} }}
             property p: never A.t > 2;"
        )
    };
    for (form, regions) in [(Inside as fn(_) -> _, &["n == 0"][..]), (Outside, &[])] {
        rejects(prove(&text("t > 5 && 1 / n > 0", "true"), form, regions), "faults");
        rejects(prove(&text("1 / n > 0 && n == 1", "true"), form, regions), "faults");
        rejects(prove(&text("t > 5 && 1 / n > 0", "1 / n > 0 && A.t > 5"), form, regions), "faults");
        assert_eq!(prove(&text("n == 1 && 1 / n > 0", "true"), form, regions), Ok(()));
        assert_eq!(prove(&text("1 / n > 0", "A.t > 5"), form, regions), Ok(()));
    }
}

#[test]
fn each_alternative_counts_below_the_case_distinctions_that_have_a_bit() {
    let text = "automaton A { real a[131] = 0; mode m { } }
        property p: never forall i in 0..<131: A.a[i] > 1 || A.a[i] < -1;";
    for at in [127, 128, 130] {
        let [above, below] = [format!("A.a[{at}] > 1"), format!("A.a[{at}] < -1")];
        assert_eq!(prove(text, Outside, &[&above, &below]), Ok(()));
        rejects(prove(text, Outside, &[&above]), "admits a state");
        rejects(prove(text, Outside, &[&below]), "admits a state");
    }
}

#[test]
fn elements_that_an_assignment_misses_keep_their_values() {
    let text = |top: i32| {
        format!(
            "bool a[3] = false; automaton A {{ mode m {{ choose i in 0..{top} do a[i] := true; }} }} property p: never a[2];"
        )
    };
    for (form, region) in [(Inside as fn(_) -> _, "a[2] == 0"), (Outside, "a[2] == 1")] {
        assert_eq!(prove(&text(1), form, &[region]), Ok(()));
        rejects(prove(&text(2), form, &[region]), "A: m -> m");
    }
}

#[test]
fn affine_rates_are_bounded_by_the_invariant_and_by_sides_that_no_delay_crosses() {
    let text = |invariant: &str| {
        format!(
            "automaton A {{ clock t; real x = 0; real v = 2; mode m {{ flow x' == v, v' == -1; while {invariant}; }} }}
             property p: never A.x > 2 * A.t;"
        )
    };
    assert_eq!(prove(&text("v <= 2"), Inside, &["x <= 2*t"]), Ok(()));
    assert_eq!(prove(&text("true"), Inside, &["x <= 2*t & v <= 2"]), Ok(()));
    rejects(prove(&text("true"), Inside, &["x <= 2*t"]), "a delay");
    let growing = "automaton A { real x = 1; mode m { flow x' == x; } } property p: never A.x > 1;";
    rejects(prove(growing, Inside, &["x == 1"]), "a delay");
}

#[test]
fn a_product_of_forty_automata_is_not_enumerated() {
    let text = "label tick;
        automaton P {
            clock t;
            initial mode a { while t <= 1; on tick do t := 0 -> b; }
            mode b { while t <= 2; on tick do t := 0 -> c; when t == 2 -> c; }
            mode c { while t <= 3; on tick -> c; on tick do t := 0 -> a; }
        }
        system { for i in 0..<40 { p[i] = P(); } }
        property bounded: never exists i in 0..<40: p[i].t < 0;";
    let below = (0..40).map(|i| format!("p[{i}].t < 0")).collect_vec();
    assert_eq!(prove(text, Outside, &below.iter().map(String::as_str).collect_vec()), Ok(()));
    let one = text.replace("exists i in 0..<40: p[i].t < 0", "p[7].t < 0");
    assert_eq!(prove(&one, Inside, &["p[7].t >= 0"]), Ok(()));
    rejects(prove(&one, Inside, &["0 <= p[7].t <= 2"]), "a delay");
}
