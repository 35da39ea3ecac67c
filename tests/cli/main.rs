//! Tests of the `mindgap` command, a module for each topic.

mod support;
mod terminal;
