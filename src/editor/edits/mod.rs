//! The edits that change several things at once.

pub mod reshape;
pub mod routing;
pub mod vary;
