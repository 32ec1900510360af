//! Reads an operator table, checks it, and plans each choice that its parser makes.
//!
//! This is the inside of `optable`, which is the crate to depend on. Nothing here is a stable
//! interface. Data flows one way: tokens → `table` → `grammar` → `plan`.

#![cfg_attr(not(feature = "check"), no_std)]

extern crate alloc;

pub mod plan;
pub mod spelling;

macro_rules! with_check {
    ($($item:item)*) => { $(#[cfg(feature = "check")] $item)* };
}

with_check! {
    mod bits;
    mod check;
    mod compile;
    mod conflict;
    pub mod diagnostic;
    pub mod explain;
    pub mod field;
    pub mod grammar;
    pub mod lexicon;
    mod notation;
    mod phrase;
    mod planner;
    pub mod regex;
    mod resolve;
    pub mod table;

    pub use compile::{Compiled, compile, compile_text};
}
