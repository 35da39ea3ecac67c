//! Simulations, plots, the HTML report and JUnit files.

use std::io::Write;
use std::process::Stdio;

use crate::support::{command, mindgap};

const TANK: &str = "tests/data/tank.ha";
const HOSTILE: &str = "tests/data/hostile_names.ha";

/// Runs a command whose last argument is a flag that takes a file, and returns what it wrote there.
fn written(arguments: &[&str], name: &str, status: i32) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    mindgap(&[arguments, &[path.to_str().unwrap()]].concat()).exits(status);
    std::fs::read_to_string(path).unwrap()
}

fn texts(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text().map(String::from))
        .collect()
}

#[test]
fn a_seed_fixes_the_run() {
    let csv = |seed| mindgap(&["simulate", "automata/platform_doors.ha", "--seed", seed]).exits(0).stdout;
    assert_eq!(csv("1"), csv("1"));
    assert_ne!(csv("1"), csv("2"));
}

#[test]
fn samples_fall_on_multiples_of_the_period() {
    let run = mindgap(&["simulate", "automata/platform_doors.ha", "--horizon", "25", "--sample", "10"]).exits(0);
    run.prints("\n10,wait,near,").prints(",-846.4,14.72,").prints("\n20,wait").complains("the horizon is reached");
}

#[test]
fn a_search_confirms_a_violation_or_says_unknown() {
    mindgap(&["simulate", TANK, "--runs", "50"]).exits(3).complains("proves nothing");
    let folder = tempfile::tempdir().unwrap();
    let evidence = folder.path().join("evidence.json");
    let evidence = evidence.to_str().unwrap();
    let found = mindgap(&["simulate", TANK, "--set", "limit=9", "--runs", "200", "--evidence", evidence]).exits(1);
    mindgap(&["simulate", TANK, "--set", "limit=9", "--replay", evidence]).exits(0).prints(&found.stdout);
    mindgap(&["simulate", TANK, "--replay", evidence]).exits(2).complains("written for limit = 9");
}

#[test]
fn a_person_can_choose_wait_and_go_back() {
    let mut session =
        command(&["simulate", TANK, "--interactive"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let commands = "rate level = 1.5\nwait 2\n1\nback\nwait 9\nuntil level <= 1\n";
    session.stdin.take().unwrap().write_all(commands.as_bytes()).unwrap();
    let output = String::from_utf8(session.wait_with_output().unwrap().stdout).unwrap();
    let times: Vec<&str> = output.lines().filter_map(|line| line.strip_prefix("time ")).collect();
    assert_eq!(times, ["0", "0", "2", "5", "2", "5", "11.5"], "{output}");
    assert!(
        output.contains("after 3  tank: filling -> draining") && output.contains("until a jump is taken"),
        "{output}"
    );
}

#[test]
fn names_stay_text() {
    let csv = mindgap(&["simulate", HOSTILE, "--horizon", "3"]).exits(0).stdout;
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
    assert!(reader.records().all(|row| row.unwrap().iter().all(|cell| !cell.starts_with(['=', '+', '@']))), "{csv}");
    assert!(csv.contains("'=HYPERLINK") && csv.contains("'+1&lt;"), "{csv}");

    assert!(texts(&written(&["simulate", HOSTILE, "--horizon", "3", "-o"], "run.svg", 0)).contains(&"+1&lt;".into()));
    let page = written(&["check", HOSTILE, "--report"], "page.html", 1);
    assert!(!page.contains("<img") && !page.contains("<iframe") && !page.contains("<!--"));
    let junit = written(&["check", HOSTILE, "--junit"], "junit.xml", 1);
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let failure = junit.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(failure.parent().unwrap().attribute("name"), Some("\"><img src=x>"));
}

#[test]
fn a_plot_has_modes_the_forbidden_states_and_a_run() {
    let shown = texts(&written(&["plot", TANK, "-y", "level", "-o"], "plot.svg", 0));
    for text in ["time", "level", "tank: filling", "tank: draining", "forbidden", "a simulated run", "10"] {
        assert!(shown.contains(&text.into()), "no `{text}` in {shown:?}");
    }
    let doors = ["plot", "automata/platform_doors.ha", "-x", "z", "-y", "t", "--no-run", "-o"];
    let shown = texts(&written(&doors, "plot.svg", 0)).join("\n");
    assert!(shown.contains("goes on beyond the frame") && shown.contains("Enclosure"), "{shown}");
}

#[test]
fn a_report_has_margins_graphs_and_provenance() {
    let page = written(&["check", TANK, "--set", "limit=12", "--report"], "page.html", 0);
    for part in ["2 from level &gt;= 12", "data-mode=", "Reachable states of", "SHA-256 of tank.ha", "--set limit=12"] {
        assert!(page.contains(part), "no `{part}`");
    }
    let page = written(&["check", "automata/platform_doors_original.ha", "--report"], "page.html", 1);
    assert!(page.contains("-5 from t &lt; 5") && page.contains("A run that violates door_interval"));
    assert!(page.len() < 1_000_000);
}

#[test]
fn the_timing_diagram_of_the_readme_is_current() {
    let scenario = "automata/platform_doors_caught.scenario";
    let simulate =
        ["simulate", "automata/platform_doors_original.ha", "--scenario", scenario, "--property", "door_interval"];
    let drawn = written(
        &[&simulate[..], &["--show", "train,traindoor,screendoor,controller,monitor,y,t", "-o"]].concat(),
        "run.svg",
        1,
    );
    let kept = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images/counterexample.svg")).unwrap();
    assert!(drawn == kept, "run `.ci/checks/pictures --update`");
}
