//! What a script asks for, with its names checked. Sets go by name, because each reader has its own kind.

use std::sync::Arc;

use super::System;
use crate::formats::Span;
use crate::model::{Formula, Linear};
use crate::number::Rational;

#[derive(Clone, Debug)]
pub enum Command {
    Echo(String),
    Who,
    Assign(String, SetValue),
    Modify(String, Operation),
    IsEmpty(String),
    Contains(String, String),
    IsIntersecting(String, String),
    /// The parameter values in some location, or else in all.
    GetParameters {
        set: String,
        anywhere: bool,
    },
    Print {
        /// For the heading of PHAVer's own syntax.
        name: String,
        value: SetValue,
        format: Format,
        file: Option<String>,
    },
    PrintAutomaton {
        system: Arc<System>,
        graph: bool,
        file: Option<String>,
    },
    SetInitial {
        automaton: String,
        set: String,
    },
    RestrictInvariants {
        automaton: String,
        set: String,
    },
}

#[derive(Clone, Debug)]
pub enum SetValue {
    Listed(Arc<System>, Vec<Listed>),
    Copy(String),
    Reachable {
        system: Arc<System>,
        start: Option<String>,
    },
    /// What is reached until the search meets the target.
    Search {
        system: Arc<System>,
        target: String,
    },
    Initial(Arc<System>),
    Invariants(Arc<System>),
    LocationUnion(String),
    LocationIntersection(String),
}

/// `pattern & formula`.
#[derive(Clone, Debug)]
pub struct Listed {
    pub pattern: String,
    pub formula: Formula,
    /// Of the pattern.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Intersect(String),
    Subtract(String),
    ProjectTo(Vec<String>),
    Remove(Vec<String>),
    Rename(String, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Source,
    Constraints,
    Vertices,
}

/// The widths of the cells into which locations are split.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    /// What the directions are written over.
    pub variables: Vec<String>,
    pub cuts: Vec<Cut>,
}

#[derive(Clone, Debug)]
pub struct Cut {
    pub direction: Linear,
    /// Cells are halved along the direction until they are no wider.
    pub width: Rational,
}
