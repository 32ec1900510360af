//! Reads an operator table, checks it, and plans each choice that its parser makes.
//!
//! This is the inside of `optable`, which is the crate to depend on. Nothing here is a stable
//! interface. Data flows one way: tokens → `table` → `grammar` → `plan`.

#![cfg_attr(not(feature = "check"), no_std)]

extern crate alloc;

pub mod plan;
pub mod spelling;

#[cfg(feature = "check")]
mod bits;
#[cfg(feature = "check")]
mod check;
#[cfg(feature = "check")]
mod compile;
#[cfg(feature = "check")]
mod conflict;
#[cfg(feature = "check")]
pub mod diagnostic;
#[cfg(feature = "check")]
pub mod explain;
#[cfg(feature = "check")]
pub mod field;
#[cfg(feature = "check")]
pub mod grammar;
#[cfg(feature = "check")]
mod lexer;
#[cfg(feature = "check")]
pub mod lexicon;
#[cfg(feature = "check")]
mod notation;
#[cfg(feature = "check")]
mod phrase;
#[cfg(feature = "check")]
mod planner;
#[cfg(feature = "check")]
pub mod regex;
#[cfg(feature = "check")]
mod resolve;
#[cfg(feature = "check")]
pub mod table;

#[cfg(feature = "check")]
pub use compile::{Compiled, compile, compile_text};
