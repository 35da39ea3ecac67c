//! Tests of the `mindgap` command, a module for each topic.

mod convert;
mod run;
mod induction;
mod probabilities;
mod support;
mod terminal;
