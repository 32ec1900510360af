//! The plan's long lists, as bytes.
//!
//! A large table has thousands of choices and steps. As expressions they would be most of what its
//! user's compiler has to check; one byte string costs it almost nothing.

use alloc::borrow::Cow;
use core::marker::PhantomData;
use core::ops::Range;

use super::{Arm, Bracket, Choice, Form, List, Run, State, Step, Test};

/// A list of records of `N` bytes each.
#[derive(Clone, Debug)]
pub struct Packed<T, const N: usize>(List<[u8; N]>, PhantomData<T>);

/// What can be written as `N` bytes.
pub trait Record<const N: usize> {
    /// Its bytes.
    fn pack(self) -> [u8; N];

    /// What [`pack`](Self::pack) was given.
    fn unpack(bytes: &[u8; N]) -> Self;
}

impl<T: Record<N>, const N: usize> Packed<T, N> {
    /// The list whose [`bytes`](Self::bytes) these are.
    #[must_use]
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(Cow::Borrowed(bytes.as_chunks().0), PhantomData)
    }

    /// All its records.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        self.0.as_flattened()
    }

    /// How many records it has.
    #[inline]
    #[must_use]
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The record with this id.
    #[inline]
    pub fn at(&self, id: impl Into<u32>) -> T {
        T::unpack(&self.0[id.into() as usize])
    }

    /// The records with these ids.
    pub fn within(&self, ids: Range<usize>) -> impl Iterator<Item = T> {
        self.0[ids].iter().map(T::unpack)
    }

    /// All records.
    pub fn all(&self) -> impl Iterator<Item = T> {
        self.within(0..self.count())
    }

    /// The first of some records for which `is_before` does not hold. Those for which it does come first.
    #[inline]
    pub fn search(&self, ids: Range<usize>, is_before: impl Fn(T) -> bool) -> Option<T> {
        let records = &self.0[ids];
        records.get(records.partition_point(|bytes| is_before(T::unpack(bytes)))).map(T::unpack)
    }

    /// Adds a record, and gives its id.
    pub fn push(&mut self, record: T) -> u32 {
        self.0.to_mut().push(record.pack());
        u32::try_from(self.0.len() - 1).unwrap_or(u32::MAX)
    }

    /// Replaces a record.
    pub fn set(&mut self, id: impl Into<u32>, record: T) {
        self.0.to_mut()[id.into() as usize] = record.pack();
    }
}

/// Four numbers, which is room for any record but an arm.
fn join([a, b, c, d]: [u32; 4]) -> [u8; 16] {
    (u128::from(a) | u128::from(b) << 32 | u128::from(c) << 64 | u128::from(d) << 96).to_le_bytes()
}

#[inline]
fn split(bytes: &[u8; 16]) -> [u32; 4] {
    let word = |at: usize| u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
    [word(0), word(4), word(8), word(12)]
}

fn pair(low: u16, high: u16) -> u32 {
    u32::from(low) | u32::from(high) << 16
}

#[inline]
#[allow(clippy::cast_possible_truncation)]
fn halves(pair: u32) -> (u16, u16) {
    (pair as u16, (pair >> 16) as u16)
}

impl Record<12> for Arm {
    fn pack(self) -> [u8; 12] {
        let [bytes @ .., _, _, _, _] = join([self.0, self.1, self.2, 0]);
        bytes
    }

    #[inline]
    fn unpack(&[a, b, c, d, e, f, g, h, i, j, k, l]: &[u8; 12]) -> Self {
        #![allow(clippy::many_single_char_names)]
        Self(
            u32::from_le_bytes([a, b, c, d]),
            u32::from_le_bytes([e, f, g, h]),
            u32::from_le_bytes([i, j, k, l]),
        )
    }
}

impl Record<16> for State {
    fn pack(self) -> [u8; 16] {
        join([self.choice, self.closer, self.claims.0, self.claims.1])
    }

    #[inline]
    fn unpack(bytes: &[u8; 16]) -> Self {
        let [choice, closer, first, end] = split(bytes);
        Self { choice, closer, claims: Run(first, end) }
    }
}

impl Record<16> for Choice {
    fn pack(self) -> [u8; 16] {
        join(match self {
            Self::Fail => [0; 4],
            Self::Chained => [1, 0, 0, 0],
            Self::Exit => [2, 0, 0, 0],
            Self::Split => [3, 0, 0, 0],
            Self::Step(step) => [4, step, 0, 0],
            Self::Park(step) => [5, step, 0, 0],
            Self::Resume(step) => [6, step, 0, 0],
            Self::Parked(Run(first, end)) => [7, first, end, 0],
            Self::Peek(ahead, Run(first, end), otherwise) => [pair(8, ahead.into()), first, end, otherwise],
            Self::If(Test::Min(level), yes, no) => [pair(9, level), yes, no, 0],
            Self::If(Test::Left(level), yes, no) => [pair(10, level), yes, no, 0],
            Self::If(Test::Claim(bit), yes, no) => [pair(11, bit.into()), yes, no, 0],
            Self::If(Test::Guard(operator), yes, no) => [pair(12, operator), yes, no, 0],
            Self::If(Test::Goal(sort), yes, no) => [pair(13, sort), yes, no, 0],
        })
    }

    #[inline]
    fn unpack(bytes: &[u8; 16]) -> Self {
        let [head, first, second, third] = split(bytes);
        let (variant, number) = halves(head);
        match variant {
            1 => Self::Chained,
            2 => Self::Exit,
            3 => Self::Split,
            4 => Self::Step(first),
            5 => Self::Park(first),
            6 => Self::Resume(first),
            7 => Self::Parked(Run(first, second)),
            8 => Self::Peek(bytes[2], Run(first, second), third),
            9 => Self::If(Test::Min(number), first, second),
            10 => Self::If(Test::Left(number), first, second),
            11 => Self::If(Test::Claim(bytes[2]), first, second),
            12 => Self::If(Test::Guard(number), first, second),
            13 => Self::If(Test::Goal(number), first, second),
            _ => Self::Fail,
        }
    }
}

impl Record<16> for Step {
    fn pack(self) -> [u8; 16] {
        join(match self {
            Self::Token { kind, tag, to, bracket } => [0, pair(kind, 0), pair(tag, to), bracket as u32],
            Self::Operand { sort, min, tag, to, nests } => [1, pair(sort, min), pair(tag, to), nests.into()],
            Self::End { operator, form: Form::Plain } => [2, pair(operator, 0), 0, 0],
            Self::End { operator, form: Form::Traced } => [3, pair(operator, 0), 0, 0],
            Self::End { operator, form: Form::Single(single) } => [4, pair(operator, single), 0, 0],
        })
    }

    #[inline]
    fn unpack(bytes: &[u8; 16]) -> Self {
        let [variant, what, onward, flag] = split(bytes);
        let ((first, second), (tag, to)) = (halves(what), halves(onward));
        match variant {
            0 => {
                let bracket = [Bracket::Keep, Bracket::Open, Bracket::Close][flag.min(2) as usize];
                Self::Token { kind: first, tag, to, bracket }
            }
            1 => Self::Operand { sort: first, min: second, tag, to, nests: flag != 0 },
            2 => Self::End { operator: first, form: Form::Plain },
            3 => Self::End { operator: first, form: Form::Traced },
            _ => Self::End { operator: first, form: Form::Single(second) },
        }
    }
}
