//! Help, completions, pipes and signals.

use crate::support::{command, mindgap};

#[test]
fn bad_usage_is_exit_status_2() {
    mindgap(&[]).exits(2).complains("Examples:");
    mindgap(&["completion"]).exits(2).complains("completions");
}

#[test]
fn completions_cover_the_commands() {
    mindgap(&["completions", "bash"]).exits(0).prints("completions");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&["completions", "zsh"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
