//! `mindgap spaceex`, and SpaceEx models in the other commands.

use std::fs;

use crate::support::{Finished, mindgap, mindgap_in};

/// Three rounds of a sawtooth, with `1 <= x' <= 2`, counted by `n`.
const SAW: &str = r#"<sspaceex><component id="system">
    <param name="t" type="real"/><param name="x" type="real"/><param name="n" type="real"/>
    <location id="1" name="up"><invariant>1 >= t</invariant><flow>t' == 1 &amp; 2 >= x' >= 1 &amp; n' == 0</flow></location>
    <transition source="1" target="1">
      <guard>t == 1 &amp; 2 > n</guard><assignment>t := 0 &amp; x := 0 &amp; n := n + 1</assignment>
    </transition></component></sspaceex>"#;

/// What the command did, and the file `out` if it wrote one.
fn on_saw(flags: &[&str]) -> (Finished, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("saw.xml"), SAW).unwrap();
    fs::write(folder.path().join("saw.cfg"), "initially = \"t == 0 & x == 0 & n == 0\"\ndirections = oct\n").unwrap();
    let finished = mindgap_in(folder.path(), &[&["spaceex", "-m", "saw.xml", "-g", "saw.cfg"], flags].concat());
    (finished, fs::read_to_string(folder.path().join("out")).unwrap_or_default())
}

#[test]
fn either_verdict_has_status_zero() {
    on_saw(&["--forbidden", "x > 2"])
        .0
        .exits(0)
        .prints("Found fixpoint after")
        .prints("Forbidden states are not reachable.");
    on_saw(&["--forbidden=x >= 2", "--iter-max", "-1", "-vl"]).0.exits(0).prints("Forbidden states are reachable.");
    on_saw(&["--forbidden", "x > 2", "--initially", "t == 0 & x == 1 & n == 0"])
        .0
        .prints("Forbidden states are reachable.");
}

#[test]
fn a_search_that_was_cut_off_never_says_not_reachable() {
    for forbidden in ["n == 2", "n == 3"] {
        let (finished, _) = on_saw(&["--forbidden", forbidden, "--iter-max", "1"]);
        let finished = finished.exits(0).prints("Performed max. number of iterations (1) without finding fixpoint.");
        assert!(!finished.stdout.contains("reachable."), "{}", finished.stdout);
    }
    on_saw(&["--forbidden", "n == 3", "--iter-max", "3"])
        .0
        .prints("Found fixpoint after 3 iterations.")
        .prints("not reachable.");
}

#[test]
fn sets_are_written_in_each_format() {
    let written = |format, forbidden| on_saw(&["-f", format, "-a", "t, x", "-o", "out", "--forbidden", forbidden]).1;
    assert_eq!(written("GEN", ""), "0 0\n1 1\n1 2\n0 0\n\n");
    let bounds = "t: [0.166666,1]\nx: [0.333333,2]\n";
    let overall = format!("\nBounds on the variables over the entire set:\n{bounds}");
    let by_location = format!("\nLocation-wise bounds on the variables:\n\nLocation: true\n{bounds}\n");
    assert_eq!(written("INTV", "3*x >= 1"), overall + &by_location);
    assert_eq!(written("TXT", "x == 2"), "{t == 1 & x == 2}\n");
    assert_eq!(written("TXT", "x == 3"), "{}\n");
    assert_eq!(written("INTV", "x == 3"), "empty set\n");
}

#[test]
fn a_failure_has_status_one() {
    on_saw(&["--forbidden", "y > 2"]).0.exits(1).complains("ERROR: --forbidden:1: unknown variable `y`");
    on_saw(&["--no-such-flag", "1"]).0.exits(1).complains("ERROR: ");
    on_saw(&["-f", "JVX"]).0.exits(1).complains("JVX is not supported");
    on_saw(&["-o", "saw.cfg"]).0.exits(1).complains("an input");
    mindgap(&["spaceex"]).exits(1).complains("-m MODEL.xml");
    mindgap(&["spaceex", "--help"]).exits(0).prints("--output-format");
}
