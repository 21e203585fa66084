//! The edits that change several things at once.

pub mod curves;
pub mod reshape;
pub mod routing;
pub mod vary;
