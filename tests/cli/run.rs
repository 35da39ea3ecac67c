//! `mindgap run`, and the example of its manual.

use std::fs;

use tempfile::TempDir;

use crate::support::mindgap_in;

fn folder_with(script: &str) -> TempDir {
    let manual = include_str!("../../docs/phaver.md");
    let example = manual.split("```pha\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("tank.pha"), example).unwrap();
    fs::write(folder.path().join("script.cfg"), script).unwrap();
    folder
}

#[test]
fn files_share_their_definitions_and_any_verdict_exits_with_0() {
    let folder = folder_with("s = tank.{ rest & h == 2 }; r = tank.is_reachable(s);\ns.print(\"out\", 0);");
    let finished = mindgap_in(folder.path(), &["run", "-v0", "tank.pha", "-p=F_Poly", "script.cfg"]).exits(0);
    assert_eq!(finished.stdout, "empty\ns is reachable.\n");
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "s = tank.{\nrest & h == 2\n};\n");
}

#[test]
fn errors_have_phaverlites_lines_and_statuses() {
    let run = |script| mindgap_in(folder_with(script).path(), &["run", "tank.pha", "script.cfg", "missing.cfg"]);
    run("\nnothing.print;").exits(1).prints("empty\nParse error in line 2: ").complains("script.cfg:2");
    run("").exits(1).prints("*** Error opening `missing.cfg' ***");
    run("reached.print(\"no/such/folder\", 0);").exits(134).prints("ERROR: cannot write");
    run("reached.print(\"tank.pha\", 0);").exits(134).prints("is an input");
}

#[test]
fn a_limit_ends_the_script_without_a_verdict() {
    let folder = folder_with(
        "automaton a contr_var: x; loc p: while true wait { x' == 0 }; when true sync TAU do { x' == x + 1 } goto p;
        initially: p & x == 0; end s = a.{ p & x < 0 }; r = a.is_reachable(s);",
    );
    let finished = mindgap_in(folder.path(), &["run", "--timeout", "0.1", "script.cfg"]).exits(3);
    assert!(finished.stdout.starts_with("unknown: ") && !finished.stdout.contains("reachable"));
}
