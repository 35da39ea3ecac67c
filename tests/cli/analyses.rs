//! `check`, `reach`, `bounds` and `info`.

use serde_json::{Value, json};

use crate::support::{Finished, mindgap};

const TANK: &str = "tests/data/tank.ha";
const ENDLESS: &str = "tests/data/endless.ha";

fn parsed(finished: Finished) -> Value {
    let document: Value = serde_json::from_str(&finished.stdout).unwrap();
    assert_eq!(document["format"], 1);
    document
}

#[test]
fn the_exit_status_tells_the_verdict() {
    mindgap(&["check", TANK]).exits(0).prints("no_overflow:  holds");
    mindgap(&["check", TANK, "--set", "limit=9"]).exits(1).prints("A run that violates no_overflow").prints("wait ");
    mindgap(&["check", TANK, "--forbidden", "-level > 0"]).exits(0);
    mindgap(&["check", TANK, "--set", "limit=9", "--horizon", "4"]).exits(0).prints("first 4 time units");
}

#[test]
fn bad_input_names_the_place_and_a_mend() {
    mindgap(&["check", TANK, "--forbidden", "levle > 1"]).exits(2).complains("--forbidden:1:1").complains("`level`");
    mindgap(&["check", TANK, "--property", "overflow"]).exits(2).complains("did you mean `no_overflow`?");
    mindgap(&["check", "missing.ha"]).exits(2).complains("cannot read missing.ha");
    mindgap(&["check", TANK, "--timeout", "0"]).exits(2).complains("more than zero");
    mindgap(&["check", TANK, "--report", TANK]).exits(2).complains("it is an input");
}

#[test]
fn a_counterexample_is_in_the_json() {
    let document =
        parsed(mindgap(&["check", TANK, "--forbidden", "loc(tank)==draining & level == 15/2", "--json"]).exits(1));
    let end = document["properties"][0]["run"].as_array().unwrap().last().unwrap();
    assert_eq!((&end["modes"]["tank"], &end["values"]["tank.level"]), (&json!("draining"), &json!("15/2")));
}

#[test]
fn the_memory_limit_ends_in_unknown() {
    mindgap(&["check", ENDLESS, "--property", "apart", "--memory", "1M"]).exits(3).prints("memory limit");
}

#[test]
fn reach_prints_sets_as_one_would_write_them() {
    let draining = ["reach", TANK, "--where", "loc(tank)==draining"];
    mindgap(&draining).exits(0).prints("5 <= level + t < 10").prints("1 set in 1 location; exact");
    mindgap(&[&draining[..], &["--project", "level"]].concat())
        .exits(0)
        .prints("tank: draining\n    0 <= level < 10\n");
    assert_eq!(parsed(mindgap(&["reach", TANK, "--json"]).exits(0))["exact"], true);
}

#[test]
fn bounds_say_whether_they_are_attained() {
    mindgap(&["bounds", TANK, "--of", "level"]).exits(0).prints("0 <= level < 10");
    let document = parsed(mindgap(&["bounds", TANK, "--of=-level/4", "--json"]).exits(0));
    let (lower, upper) = (json!({ "value": "-5/2", "attained": false }), json!({ "value": "0", "attained": true }));
    assert_eq!(document, json!({ "format": 1, "exact": true, "lower": lower, "upper": upper }));
    mindgap(&["bounds", TANK, "--of", "t", "--where", "level > 20"]).exits(0).prints("empty");
}

#[test]
fn info_names_the_class_of_dynamics() {
    mindgap(&["info", TANK]).exits(0).prints("linear").prints("never level >= 10");
    assert_eq!(parsed(mindgap(&["info", "automata/platform_doors.ha", "--json"]).exits(0))["dynamics"], "polynomial");
}
