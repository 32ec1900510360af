//! The tests of optable's parsers and tables, as one program so that it is linked once.

mod cases;
mod dynamic;
mod embedding;
mod hooks;
mod lexer;
mod limits;
mod manual;
mod messages;
mod properties;
mod recovery;
mod table_errors;
mod trees;
