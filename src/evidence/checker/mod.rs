//! The trusted part: evidence is accepted if and only if the code in this folder says so.

mod arithmetic;
mod replay;
mod urgency;

pub use replay::replay;
