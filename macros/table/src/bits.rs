//! A set of small numbers.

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
        n / 64 < self.0.len() && self.0[n / 64] >> (n % 64) & 1 == 1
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
        self.0.iter().all(|&word| word == 0)
    }

    /// Moves the members that `other` has too into a set of their own.
    pub fn split_off(&mut self, other: &Self) -> Self {
        let mut both = Vec::with_capacity(self.0.len());
        for index in 0..self.0.len().min(other.0.len()) {
            both.push(self.0[index] & other.0[index]);
            self.0[index] &= !other.0[index];
        }
        Self(both)
    }

    pub fn meets(&self, other: &Self) -> bool {
        let mut index = self.0.len().min(other.0.len());
        while index > 0 && self.0[index - 1] & other.0[index - 1] == 0 {
            index -= 1;
        }
        index > 0
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then_some(rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(index * 64 + bit)
            })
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
