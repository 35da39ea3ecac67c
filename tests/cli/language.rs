//! `.ha` models on the command line.

use crate::support::mindgap_in;

#[test]
fn a_family_is_selected_by_its_name_and_constants_are_set() {
    let folder = tempfile::tempdir().unwrap();
    let model = "const top = 1; automaton A { int n in 0..3 = 0; mode m { when n < top do n := n + 1; } }
                 property hits[i in 1..2]: reachable A.n == i; property hits_none: never true;";
    std::fs::write(folder.path().join("m.ha"), model).unwrap();
    let check = |flags: &[&str]| mindgap_in(folder.path(), &[&["check", "m.ha"], flags].concat());
    check(&["--property", "hits[1]"]).exits(0);
    check(&["--property", "hits"]).exits(1).prints("hits[2]");
    check(&["--property", "hits", "--set", "top=2"]).exits(0);
    check(&["--set", "tpo=2"]).exits(2).complains("did you mean `top`");
    check(&["m.cfg"]).exits(2).complains("no second file");
}
