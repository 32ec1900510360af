//! The baseline: a tight hand-written Pratt parser. It has no nesting limit, and its error is an offset.

use logos::{Lexer, Logos};

use crate::flat::{Flat, Kind};
use crate::token::Token;

struct Parser<'s> {
    lexer: Lexer<'s, Token>,
    token: Token,
    /// The end of the last token taken.
    end: usize,
    tree: Flat,
}

pub fn parse(source: &str) -> Result<Flat, usize> {
    let mut parser = Parser { lexer: Token::lexer(source), token: Token::End, end: 0, tree: Flat::default() };
    parser.advance();
    let start = parser.tree.start(parser.lexer.span().start);
    loop {
        parser.expression(0)?;
        parser.expect(Token::Semicolon)?;
        if parser.token == Token::End {
            parser.tree.push(Kind::Statements, start, parser.end);
            return Ok(parser.tree);
        }
    }
}

/// An infix operator's node, and its binding powers to the left and to the right.
fn infix(token: Token) -> Option<(Kind, u8, u8)> {
    Some(match token {
        Token::Assign => (Kind::Assign, 0, 0),
        Token::Or => (Kind::Or, 2, 3),
        Token::And => (Kind::And, 3, 4),
        Token::BitOr => (Kind::BitOr, 4, 5),
        Token::BitAnd => (Kind::BitAnd, 5, 6),
        Token::Eq => (Kind::Eq, 6, 7),
        Token::Ne => (Kind::Ne, 6, 7),
        Token::Lt => (Kind::Lt, 7, 8),
        Token::Le => (Kind::Le, 7, 8),
        Token::Gt => (Kind::Gt, 7, 8),
        Token::Ge => (Kind::Ge, 7, 8),
        Token::Plus => (Kind::Add, 8, 9),
        Token::Minus => (Kind::Sub, 8, 9),
        Token::Star => (Kind::Mul, 9, 10),
        Token::Slash => (Kind::Div, 9, 10),
        Token::Percent => (Kind::Rem, 9, 10),
        _ => return None,
    })
}

impl Parser<'_> {
    fn advance(&mut self) {
        self.end = self.lexer.span().end;
        self.token = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Invalid));
    }

    fn expect(&mut self, token: Token) -> Result<(), usize> {
        if self.token != token {
            return Err(self.lexer.span().start);
        }
        self.advance();
        Ok(())
    }

    fn expression(&mut self, min: u8) -> Result<(), usize> {
        let (start, first) = (self.tree.start(self.lexer.span().start), self.token);
        self.advance();
        let kind = match first {
            Token::Name => Kind::Var,
            Token::Int => Kind::Lit,
            Token::Open => {
                self.expression(0)?;
                self.expect(Token::Close)?;
                Kind::Group
            }
            Token::Minus => self.expression(10).map(|()| Kind::Neg)?,
            Token::Bang => self.expression(10).map(|()| Kind::Not)?,
            Token::Tilde => self.expression(10).map(|()| Kind::Invert)?,
            _ => return Err(start.0 as usize),
        };
        self.tree.push(kind, start, self.end);
        loop {
            let kind = if let Some((kind, left, right)) = infix(self.token) {
                if left < min {
                    return Ok(());
                }
                self.advance();
                self.expression(right)?;
                kind
            } else {
                match self.token {
                    Token::Open => self.arguments().map(|()| Kind::Call)?,
                    Token::OpenSquare => {
                        self.advance();
                        self.expression(0)?;
                        self.expect(Token::CloseSquare)?;
                        Kind::Index
                    }
                    Token::Dot => {
                        self.advance();
                        self.tree.leaf(Kind::Name, self.lexer.span());
                        self.expect(Token::Name)?;
                        Kind::Field
                    }
                    Token::Question if min <= 1 => {
                        self.advance();
                        self.expression(0)?;
                        self.expect(Token::Colon)?;
                        self.expression(1)?;
                        Kind::Cond
                    }
                    _ => return Ok(()),
                }
            };
            self.tree.push(kind, start, self.end);
        }
    }

    fn arguments(&mut self) -> Result<(), usize> {
        self.advance();
        if self.token != Token::Close {
            self.expression(0)?;
            while self.token == Token::Comma {
                self.advance();
                self.expression(0)?;
            }
        }
        self.expect(Token::Close)
    }
}
