//! Some of a shelf's positions, at a bit and a half each. Any is found by its rank, and the reverse.

const WORD: usize = u64::BITS as usize;

#[derive(Debug)]
pub(super) struct Selection {
    words: Vec<u64>,
    /// How many are selected before each word, then in all.
    before: Vec<u32>,
}

impl Selection {
    pub(super) fn of(choices: impl ExactSizeIterator<Item = bool>) -> Self {
        let mut words = vec![0_u64; choices.len() / WORD + 1];
        for (position, is_chosen) in choices.enumerate() {
            words[position / WORD] |= u64::from(is_chosen) << (position % WORD);
        }
        let sums = words.iter().scan(0, |sum, word| {
            *sum += word.count_ones();
            Some(*sum)
        });
        Self { before: std::iter::once(0).chain(sums).collect(), words }
    }

    pub(super) fn len(&self) -> usize {
        self.before[self.words.len()] as usize
    }

    /// How many are selected before this position, which may be the one past the last.
    pub(super) fn rank(&self, position: usize) -> usize {
        let earlier = self.words[position / WORD] & ((1 << (position % WORD)) - 1);
        (self.before[position / WORD] + earlier.count_ones()) as usize
    }

    /// In order, from the one of this rank.
    pub(super) fn positions(&self, rank: usize) -> impl Iterator<Item = usize> {
        let mut index = self.before.partition_point(|&count| count as usize <= rank) - 1;
        let mut word = self.words.get(index).copied().unwrap_or(0);
        for _ in 0..(rank - self.before[index] as usize).min(WORD) {
            word &= word.wrapping_sub(1);
        }
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = *self.words.get(index)?;
            }
            let position = index * WORD + word.trailing_zeros() as usize;
            word &= word - 1;
            Some(position)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_plain_list() {
        let mut random = fastrand::Rng::with_seed(1);
        for (length, one_in) in [(0, 1), (64, 1), (128, 2), (700, 3), (700, 200)] {
            let choices = Vec::from_iter((0..length).map(|_| random.u8(..one_in) == 0));
            let list = Vec::from_iter((0..length).filter(|&position| choices[position]));
            let selection = Selection::of(choices.into_iter());
            assert_eq!(selection.len(), list.len());
            for n in (0..=length).chain([usize::MAX]) {
                assert!(selection.positions(n).eq(list.iter().copied().skip(n)));
                let position = n.min(length);
                assert_eq!(selection.rank(position), list.partition_point(|&one| one < position));
            }
        }
    }
}
