use crate::support::{check_text, mindgap};

const LAMP: &str = "automaton Lamp {
    clock t;
    initial mode start { while t <= 1;  when t == 1 do t := 0 -> lit; }
    mode lit { while t <= 2;  when t == 2 do t := 0; }
}
property dims: loc(Lamp) == lit leads to loc(Lamp) == start;";

#[test]
fn a_lasso_is_shown_with_its_loop() {
    check_text(LAMP, &[]).exits(1).prints("the trigger at time 1 never gets a response").prints("again and again:");
    let printed = check_text(LAMP, &["--json"]).exits(1).stdout;
    let property = &serde_json::from_str::<serde_json::Value>(&printed).unwrap()["properties"][0];
    let (run, first) = (property["run"].as_array().unwrap(), property["loop"].as_u64().unwrap() as usize);
    assert_eq!(run[first]["values"], run[run.len() - 1]["values"]);
    assert_ne!(run[first]["time"], run[run.len() - 1]["time"]);
}

#[test]
fn a_horizon_leaves_progress_unknown() {
    check_text(LAMP, &["--horizon=5"]).exits(3).prints("leave out --horizon");
}

#[test]
fn four_battery_trains_keep_going() {
    let line = ["automata/battery_line.ha", "--set=trains=4"];
    let properties = ["energy", "punctual", "no_deadlock", "arrives[0]"].map(|name| format!("--property={name}"));
    mindgap(&[&["check"], &line[..], &properties.each_ref().map(String::as_str)].concat()).exits(0);
    mindgap(&[&["bounds"], &line[..], &["--of=train[0].waited"]].concat()).exits(0).prints("<= 4");
}
