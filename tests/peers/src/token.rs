//! The logos lexer of the peers that have none of their own.

#[derive(logos::Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
#[rustfmt::skip]
pub enum Token {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")] Name,
    #[regex("[0-9]+")] Int,
    #[token("=")] Assign, #[token("?")] Question, #[token(":")] Colon,
    #[token("||")] Or, #[token("&&")] And, #[token("|")] BitOr, #[token("&")] BitAnd,
    #[token("==")] Eq, #[token("!=")] Ne,
    #[token("<")] Lt, #[token("<=")] Le, #[token(">")] Gt, #[token(">=")] Ge,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("%")] Percent,
    #[token("!")] Bang, #[token("~")] Tilde,
    #[token("(")] Open, #[token(")")] Close, #[token("[")] OpenSquare, #[token("]")] CloseSquare,
    #[token(".")] Dot, #[token(",")] Comma, #[token(";")] Semicolon,
    Invalid,
    End,
}
