//! Tests of the `mindgap` command, a module for each topic.

mod convert;
mod support;
mod terminal;
