//! Tests that play the engine directly, with parts of the crate that no host can reach.

mod auditions;
mod player;
mod tables;
mod withheld;
