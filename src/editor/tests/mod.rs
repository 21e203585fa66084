//! These drive the real interface with a mouse and keys, and listen to a real engine.

mod controls;
mod displays;
mod drawing;
mod editors;
mod grey;
mod host;
mod input;
mod instruments;
mod keyboard;
mod keyboard_control;
mod keys_only;
mod layout;
mod learn;
mod lfo;
mod libraries;
mod library;
mod modulation;
mod numbers;
mod presets;
mod recordings;
mod rig;
mod saving;
mod search;
mod tuning;
mod typing;
mod undo;
