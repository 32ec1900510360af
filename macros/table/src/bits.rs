//! A set of small numbers.
//!
//! A macro runs unoptimised, where plain loops over slices are several times faster than iterators.

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bits(Vec<u64>);

impl Bits {
    pub fn insert(&mut self, n: usize) {
        if self.0.len() <= n / 64 {
            self.0.resize(n / 64 + 1, 0);
        }
        self.0[n / 64] |= 1 << (n % 64);
    }

    pub fn contains(&self, n: usize) -> bool {
        let words = &*self.0;
        n / 64 < words.len() && words[n / 64] >> (n % 64) & 1 == 1
    }

    /// Adds all of `other`, and tells whether any of it was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut grew = false;
        for (mine, theirs) in self.0.iter_mut().zip(&other.0) {
            grew |= theirs & !*mine != 0;
            *mine |= theirs;
        }
        grew
    }

    pub fn is_empty(&self) -> bool {
        !self.meets(self)
    }

    /// Moves the members that `other` has too into a set of their own.
    pub fn split_off(&mut self, other: &Self) -> Self {
        let mut both = vec![0; self.0.len().min(other.0.len())];
        let (mine, theirs, shared, mut index) = (&mut *self.0, &*other.0, &mut *both, 0);
        while index < shared.len() {
            shared[index] = mine[index] & theirs[index];
            mine[index] &= !theirs[index];
            index += 1;
        }
        Self(both)
    }

    pub fn meets(&self, other: &Self) -> bool {
        let (mut mine, mut theirs) = (&*self.0, &*other.0);
        while let ([a, my_rest @ ..], [b, their_rest @ ..]) = (mine, theirs) {
            if *a & *b != 0 {
                return true;
            }
            (mine, theirs) = (my_rest, their_rest);
        }
        false
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut words, mut rest, mut next) = (&self.0[..], 0_u64, 0);
        std::iter::from_fn(move || {
            while rest == 0 {
                let [word, later @ ..] = words else { return None };
                (words, rest, next) = (later, *word, next + 64);
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(next - 64 + bit)
        })
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let mut bits = Self::default();
        for n in numbers {
            bits.insert(n);
        }
        bits
    }
}
