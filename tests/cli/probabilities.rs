//! Probability queries: computed, exact and estimated.

use serde_json::{Value, json};

use crate::support::{Finished, check_text, mindgap};

/// Two bold bets win with 1/4; a timid gambler wins with 1/40, and one who may pass need not play at all.
const GAMBLER: &str = "const may_pass = false; const may_be_bold = true; int coins in 0..4 = 1;
    automaton gambler { mode playing {
        when 0 < coins < 4 branch { 1/4: do coins := coins + 1; 3/4: do coins := coins - 1; }
        when may_be_bold && 0 < coins < 3 branch { 1/2: do coins := 2 * coins; 1/2: do coins := 0; }
        when may_pass;
    } }";
const TIMID: &str = "--set=may_be_bold=false";

fn gambler(claim: &str, flags: &[&str]) -> Finished {
    check_text(&format!("{GAMBLER} property p: probability {claim};"), flags)
}

fn entry(finished: Finished) -> Value {
    serde_json::from_str::<Value>(&finished.exits(0).stdout).unwrap()["properties"][0].take()
}

fn number(entry: &Value, field: &str) -> f64 {
    entry[field].as_str().unwrap().parse().unwrap()
}

fn ring(flags: &[&str]) -> Value {
    let small =
        ["check", "automata/ring_regulation.ha", "--property=recovers", "--json", "--set=stations=6", "--set=k=3"];
    entry(mindgap(&[&small, flags].concat()))
}

#[test]
fn the_small_ring_has_the_sizes_and_probabilities_that_storm_gives() {
    for (regime, sizes, expected) in [
        ("--set=regime=0", [4489, 4489, 16295], 0.004594713872),
        ("--set=regime=1", [4291, 4291, 15608], 0.06228346470),
        ("--set=regime=2", [4489, 9195, 32714], 0.8614390289),
    ] {
        let found = ring(&[regime, "--set=steps=50"]);
        assert_eq!(json!([found["states"], found["choices"], found["transitions"]]), json!(sizes));
        assert_eq!(found["verdict"], "computed");
        assert!(["lower", "value", "upper"].iter().all(|field| (number(&found, field) / expected - 1.0).abs() < 1e-9));
    }
}

#[test]
fn an_estimate_covers_the_computed_value_and_does_not_depend_on_threads() {
    let estimate = |flag| ring(&["--set=steps=100", "--estimate", "--tolerance=0.05", flag]);
    let found = estimate("--threads=1");
    assert_eq!((&found["verdict"], &found["confidence"]), (&json!("estimated"), &json!("0.99")));
    let [lower, value, upper] = ["lower", "value", "upper"].map(|field| number(&found, field));
    assert!((lower..upper).contains(&0.3792941244) && value - lower <= 0.05 && upper - value <= 0.05, "{found}");
    assert_eq!(found, estimate("--threads=3"));
    assert_ne!(found["value"], estimate("--seed=1")["value"]);
}

#[test]
fn a_computed_value_does_not_depend_on_threads() {
    let run = |flag| {
        mindgap(&[
            "check",
            "automata/ring_regulation.ha",
            "--property=recovers",
            "--set=stations=8",
            "--set=steps=150",
            flag,
        ])
    };
    assert_eq!(run("--threads=1").exits(0).stdout, run("--threads=3").stdout);
}

#[test]
fn a_chain_past_the_size_limit_is_estimated() {
    assert_eq!(ring(&["--set=steps=100", "--max-transitions=100", "--tolerance=0.1"])["verdict"], "estimated");
    assert_eq!(ring(&["--set=steps=100", "--max-transitions=100", "--exact", "--set=steps=2"])["value"], "0");
}

#[test]
fn exact_values_are_fractions() {
    for (claim, setting, value) in [
        ("max (eventually coins == 4)", "--set=may_pass=true", "1/4"),
        ("min (eventually coins == 4)", "--set=may_pass=true", "0"),
        ("min (eventually coins == 4)", "--set=may_pass=false", "1/40"),
        ("(coins != 3 until coins == 0)", TIMID, "12/13"),
        ("(eventually coins == 4 within 3)", TIMID, "1/64"),
        ("max (next coins == 2)", "--set=may_pass=true", "1/2"),
    ] {
        assert_eq!(entry(gambler(claim, &["--json", "--exact", setting]))["value"], value, "{claim}");
    }
}

#[test]
fn a_threshold_is_decided_even_at_the_value_itself() {
    gambler("(eventually coins == 4) >= 1/40", &[]).exits(0);
    gambler("(eventually coins == 4) > 1/40", &[]).exits(1);
    gambler("(eventually coins == 4) <= 1/4 - 1e-30", &[]).exits(1);
    gambler("(eventually coins == 4 || coins == 0) >= 1", &[]).exits(0);
    gambler("(eventually coins == 4 || coins == 0 within 5000) >= 1", &[]).exits(1);
    gambler("(eventually coins == 4) >= 0.001", &[TIMID, "--estimate"]).exits(3).prints("proves no threshold");
}

#[test]
fn an_iteration_that_hardly_moves_is_not_taken_for_converged() {
    let model = "automaton a { initial mode m { branch { 1e-15: -> won; 2e-15: -> lost; 1 - 3e-15: ; } } mode won {} mode lost {} }
        property p: probability (eventually loc(a) == won);";
    check_text(model, &[]).exits(0).prints("0.333333333333 in [0.333333333333, 0.333333333334]");
}

#[test]
fn a_probability_too_small_for_a_double_is_still_positive() {
    let model = "int n in 0..401 = 0;
        automaton a { mode m { when n < 400 branch { 0.1: do n := n + 1; 0.9: do n := 401; } } }
        property bounded: probability (eventually n == 400 within 400) > 0;
        property unbounded: probability (eventually n == 400) > 0;
        property value: probability (eventually n == 400);";
    check_text(model, &[]).exits(0).prints("1e-400");
}

#[test]
fn the_scheduler_is_written_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.json");
    gambler("max (eventually coins == 4)", &["--set=may_pass=true", "--scheduler", path.to_str().unwrap()]).exits(0);
    let file: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_eq!(file["columns"], json!(["loc(gambler)", "coins"]));
    let decision = file["decisions"].as_array().unwrap().iter().find(|decision| decision["state"][1] == 2).unwrap();
    assert_eq!(file["actions"][decision["plan"][0][1].as_u64().unwrap() as usize][0]["edge"], 1);
}

#[test]
fn an_unresolved_choice_is_refused() {
    gambler("(eventually coins == 4)", &[]).exits(2).complains("depends on a choice");
    gambler("max (eventually coins == 4)", &["--estimate"]).exits(2).complains("leaves nothing to choose");
}

#[test]
fn ill_formed_chances_are_errors() {
    let ask = |declarations: &str, edge: &str| {
        let model = format!(
            "{declarations} int n in 0..9 = 0; automaton a {{ mode m {{ {edge} }} }} property p: probability (eventually n == 9);"
        );
        check_text(&model, &[]).exits(2)
    };
    ask("", "when n < 9 branch { 1/2: do n := n + 1; 1/2 + n/10: ; }")
        .complains("add up to 1.1, not 1")
        .complains("n = 1");
    ask("", "when n < 9 branch { 1 + n: do n := n + 1; -n: ; }").complains("negative probability -1");
    ask("", "while n < 2; branch { 1/2: do n := n + 1; 1/2: ; }").complains("an invariant forbids");
    ask("real speed = 0;", "").complains("`speed` is real");
}

#[test]
fn a_curve_has_the_probability_for_every_bound() {
    let curve = |flags: &[&str]| {
        let small = ["--property=recovers", "--set=stations=6", "--set=k=3", "--set=steps=100", "--vary=regime=1,2"];
        mindgap(&[&["curve", "automata/ring_regulation.ha"], &small[..], flags].concat()).exits(0)
    };
    let table = curve(&[]).stdout;
    let rows: Vec<&str> = table.lines().collect();
    assert_eq!((rows.len(), rows[0], rows[1]), (102, "steps,regime=1,regime=2", "0,0,0"));
    assert!(rows[26].starts_with("25,0.000273966985") && rows[51].contains(",0.86143902886"), "{table}");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("curves.svg");
    curve(&["--names=policy,<best>", "--step=0.5", "--unit=minutes", "-o", path.to_str().unwrap()]);
    let picture = std::fs::read_to_string(path).unwrap();
    assert!([">policy<", ">&lt;best&gt;<", ">minutes<", ">50<"].iter().all(|text| picture.contains(text)), "{picture}");
}

#[test]
fn jani_has_the_branches_and_refuses_real_variables() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.jani");
    let convert = |model| mindgap(&["convert", model, "-o", path.to_str().unwrap()]);
    convert("automata/platform_doors.ha").exits(2).complains("JANI cannot express the real variable");
    convert("automata/ring_regulation.ha").exits(0);
    let file: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    assert_eq!(file["system"]["syncs"][0]["synchronise"], json!(["step", "step", "step"]));
    assert_eq!(file["automata"][0]["edges"][1]["destinations"].as_array().unwrap().len(), 2);
    assert_eq!((&file["variables"][1]["name"], &file["variables"][1]["initial-value"]), (&json!("x_1"), &json!(6)));
    assert_eq!(file["properties"][2]["expression"]["values"]["exp"]["step-bounds"], json!({ "upper": 500 }));
}

#[test]
fn the_example_of_the_manual_has_its_values() {
    let page = include_str!("../../docs/probabilities.md");
    let model = page.split("```ha\n").nth(1).unwrap().split("```").next().unwrap();
    check_text(model, &["--exact"])
        .exits(0)
        .prints("computed  1/4;")
        .prints("computed  1/64;")
        .prints("holds     1/40;");
}
