//! Small languages as operator tables.

pub mod calculator;
pub mod general_expressions;
