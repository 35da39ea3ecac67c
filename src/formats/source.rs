//! Decoded input text, and positions in it.

use std::sync::Arc;

use super::InputError;

/// A range of bytes in the text of a [`Source`].
pub type Span = std::ops::Range<usize>;

/// A file or a command-line argument, as text.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<String>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: Arc::new(text.into()) }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> InputError {
        InputError::new(message).at(self, span)
    }
}
