//! What the user has chosen, and how a message asks for more.

pub(super) mod advice;
pub(super) mod choice;
