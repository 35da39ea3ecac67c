//! Tests of the `mindgap` command, a module for each topic.

mod convert;
mod induction;
mod probabilities;
mod run;
mod spaceex;
mod support;
mod terminal;
