use super::{judge, model, region, rejects};
use crate::evidence::{Evidence, Invariant, Rejection};
use crate::model::Squares;

/// The train is told to brake by 500 m, and then needs 500 m. The doors have no bearing on that.
const LINE: &str = "
    label brake;
    automaton Train {
        real x = 0; real v = 20;
        initial mode cruising { flow x' == v; while v == 20; on brake -> braking; }
        mode braking { flow x' == v, v' == -0.4; while 0 <= v <= 20; }
    }
    automaton Signal { clock t; initial mode green { while t <= 25; on brake -> red; } mode red { } }
    automaton Door {
        real y = 0;
        initial mode parting { flow y' == 1; while y <= 2; when y == 2 -> shutting; }
        mode shutting { flow y' == -1; while y >= 0; when y == 0 -> parting; }
    }
    system { for i in 0..<16 { door[i] = Door(); } train = Train(); signal = Signal(); }
    property p: never train.x > 1000;";

const REGIONS: [&str; 3] = [
    "loc(train)==cruising & loc(signal)==red",
    "loc(train)==cruising & train.x > 20*signal.t",
    "loc(train)==braking & train.x + 1.25*w > 1000",
];

/// In the regions, `w` is the square of the speed.
fn prove(text: &str, regions: &[&str]) -> Result<(), Rejection> {
    let original = model(text);
    let mut squared = original.clone();
    squared.network = Squares::new(&original.network).network;
    squared.network.reals.last_mut().unwrap().name = "w".into();
    let regions = regions.iter().map(|text| region(&squared, text)).collect();
    judge(&original, &Evidence::Invariant(Invariant::Squares(regions)))
}

#[test]
fn a_braking_curve_is_proved_among_automata_that_have_no_bearing() {
    assert_eq!(prove(LINE, &REGIONS), Ok(()));
}

#[test]
fn damaged_regions_are_rejected() {
    let [idle, ahead, late] = REGIONS;
    rejects(prove(LINE, &[ahead, late]), "admits a state of the property's set");
    rejects(prove(LINE, &[idle, late]), "admits a state of the property's set");
    rejects(prove(LINE, &[idle, ahead]), "admits a state of the property's set");
    rejects(prove(LINE, &[idle, ahead, &late.replace("1.25", "1.24")]), "region 3: a delay");
    rejects(prove(LINE, &[idle, ahead, &late.replace("1.25", "1.26")]), "region 3: the jump");
    rejects(prove(LINE, &[idle, ahead, &late.replace('>', ">=")]), "region 3: the jump");
    rejects(prove(LINE, &[idle, &ahead.replace("20", "21"), late]), "region 3: the jump");
    rejects(prove(LINE, &[idle, &ahead.replace("20", "19"), late]), "region 2: a delay");
    rejects(prove(LINE, &[idle, &ahead.replace('>', ">="), late]), "leaves out an initial state");
}

#[test]
fn regions_that_depend_on_a_bystander_must_cover_all_its_modes() {
    let [idle, ahead, late] = REGIONS;
    let [parting, shutting] = ["parting", "shutting"].map(|mode| format!("{late} & loc(door[7])=={mode}"));
    assert_eq!(prove(LINE, &[idle, ahead, &parting, &shutting]), Ok(()));
    rejects(prove(LINE, &[idle, ahead, &parting]), "door[7].shutting");
    rejects(prove(LINE, &[idle, ahead, &shutting]), "door[7].parting");
}

#[test]
fn the_regions_prove_nothing_of_a_line_that_is_unsafe() {
    for (safe, unsafe_) in [("-0.4", "-0.399"), ("t <= 25", "t <= 25.01"), ("> 1000", ">= 1000"), ("x = 0", "x = 1")] {
        assert!(prove(&LINE.replace(safe, unsafe_), &REGIONS).is_err(), "accepted with {unsafe_}");
    }
}
