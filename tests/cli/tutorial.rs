//! Runs the `console` blocks of the tutorial in an empty folder.

use crate::support::mindgap_in;

/// Splits at blanks outside single quotes.
fn words(command: &str) -> Vec<&str> {
    let parts = command.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

fn squeezed(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each line shown must be printed, in that order; `...` stands for anything.
#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let (tutorial, folder) = (include_str!("../../docs/tutorial.md"), tempfile::tempdir().unwrap());
    let blocks = tutorial.split("```console").skip(1).filter_map(|block| block.split("```").next());
    let sessions: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(sessions.len() >= 10);
    for session in sessions {
        let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
        let printed = match words(command)[..] {
            ["cat", file] => std::fs::read_to_string(folder.path().join(file)).unwrap(),
            ["mindgap", ref arguments @ ..] => {
                let finished = mindgap_in(folder.path(), arguments);
                assert!(finished.status < 2, "{command}\n{finished:?}");
                finished.stderr + &finished.stdout
            }
            _ => panic!("cannot run `{command}`"),
        };
        let mut lines = printed.lines().map(squeezed);
        for expected in shown.lines().map(squeezed).filter(|line| !["", "..."].contains(&line.as_str())) {
            let matches = |line: String| {
                expected.split("...").try_fold(line.as_str(), |rest, part| Some(rest.split_once(part)?.1)).is_some()
            };
            assert!(lines.any(matches), "`{command}` does not print `{expected}`:\n{printed}");
        }
    }
}
