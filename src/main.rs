//! The `mindgap` command.

fn main() {
    mindgap::command_line()
}
