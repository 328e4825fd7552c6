//! The bottom-up pass that finds every minimal absent word.

use std::ops::ControlFlow;

use bitvec::vec::BitVec;
use sufflex_core::{
    Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol, Text, prefetch,
};
use sufflex_succinct::{Rank, RankSelect};

use crate::Letters;
use crate::codes::{GO, blocks};

const TASK: &str = "finding minimal absent words";
const BLOCK: usize = 1 << 10;

/// Minimal absent words that differ in their first letter alone.
#[derive(Clone, Copy)]
pub(super) struct Family<'a> {
    pub(super) len: usize,
    /// Where the other `len - 1` letters occur.
    pub(super) rest: usize,
    /// The letters that precede the parent, and those that precede the child. The first letters
    /// are those of the one that are not in the other.
    before_parent: &'a [u64],
    before_child: &'a [u64],
}

impl Family<'_> {
    #[inline(always)]
    fn firsts(&self) -> impl Iterator<Item = u64> {
        self.before_parent.iter().zip(self.before_child).map(|(parent, child)| parent & !child)
    }

    #[inline(always)]
    pub(super) fn count(&self) -> u64 {
        self.firsts().map(|bits| u64::from(bits.count_ones())).sum()
    }

    /// Visits the ranks of the first letters from `least` on, in order.
    #[inline(always)]
    pub(super) fn for_each_first(
        &self,
        least: usize,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for (word, mut bits) in self.firsts().enumerate() {
            bits &= u64::MAX.unbounded_shl(least.saturating_sub(64 * word).min(64) as u32);
            while bits != 0 {
                visit(64 * word + bits.trailing_zeros() as usize)?;
                bits &= bits - 1;
            }
        }
        GO
    }
}

/// A suffix, or a finished interval, whose parent is still open.
#[derive(Clone, Copy)]
struct Child<I> {
    /// The length that it shares with the child before it.
    common: I,
    /// Where one of its suffixes starts.
    start: I,
}

/// The children of all open intervals, in the order of their ranks.
struct Stack<I> {
    children: Vec<Child<I>>,
    /// For each child, the letters that precede its suffixes.
    sets: Vec<u64>,
    room: Reservation,
}

pub(super) struct Walk<'a, S, I, L: ?Sized> {
    view: SuffixView<'a, S, I, L>,
    letters: &'a Letters<S>,
    context: &'a Context,
    /// The letters that occur.
    occurring: Vec<u64>,
    /// The positions of the symbols that are not letters, if there are any.
    foreign: Option<RankSelect>,
    _room: Reservation,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> Walk<'a, S, I, L> {
    pub(super) fn new(
        view: SuffixView<'a, S, I, L>,
        letters: &'a Letters<S>,
        context: &'a Context,
    ) -> Result<Self, Error> {
        let mut room = context.reservation(TASK);
        let (occurring, foreign) = survey(view.text(), letters, &mut room)?;
        Ok(Self { view, letters, context, occurring, foreign, _room: room })
    }

    /// Visits the families. Those of one length come in the order of their rest.
    pub(super) fn run(
        &self,
        visit: impl FnMut(Family<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        match self.occurring.len() {
            1 => self.run_with::<true>(visit),
            _ => self.run_with::<false>(visit),
        }
    }

    /// `NARROW` says that a set of letters is one word, which removes the loops over them.
    fn run_with<const NARROW: bool>(
        &self,
        mut visit: impl FnMut(Family<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let width = if NARROW { 1 } else { self.occurring.len() };
        let (text, suffixes) = (self.view.text(), self.view.suffixes());
        let room = self.context.reservation(TASK);
        let mut stack = Stack::<I> { children: Vec::new(), sets: Vec::new(), room };
        let mut union = vec![0; width];
        let (mut top, mut common) = (0, [0; BLOCK]);
        // The suffixes of the breaks come first, and are empty.
        for ranks in blocks(text.break_count()..text.len(), BLOCK) {
            if (ranks.start / BLOCK).is_multiple_of(256) {
                self.context.step(TASK, ranks.start, text.len())?;
            }
            stack.reserve(
                top + ranks.len(),
                top + text.len() - ranks.start,
                width,
                self.context,
            )?;
            self.view.lcp().read(ranks.start, &mut common[..ranks.len()]);
            for (rank, &common) in ranks.zip(&common) {
                if let Some(later) = suffixes.get(rank + 24) {
                    prefetch(text.symbols(), later.to_usize());
                }
                let closed = self.close::<NARROW>(&mut stack, top, common, &mut union, &mut visit);
                let ControlFlow::Continue(open) = closed else { return Ok(()) };
                stack.children[open] =
                    Child { common: I::from_usize(common), start: suffixes[rank] };
                let set = &mut stack.sets[open * width..][..width];
                set.fill(0);
                let before = text.letter_before(suffixes[rank].to_usize());
                if let Some(letter) = before.and_then(|symbol| self.letters.rank(symbol)) {
                    set[if NARROW { 0 } else { letter / 64 }] = 1 << (letter % 64);
                }
                top = open + 1;
            }
        }
        if let ControlFlow::Continue(top) =
            self.close::<NARROW>(&mut stack, top, 0, &mut union, &mut visit)
        {
            let _ = self.visit_root(&stack, top, &mut visit);
        }
        Ok(())
    }

    /// Finishes the intervals deeper than `common`, and returns how many children remain.
    #[inline(always)]
    fn close<const NARROW: bool>(
        &self,
        stack: &mut Stack<I>,
        mut top: usize,
        common: usize,
        union: &mut [u64],
        visit: &mut impl FnMut(Family<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<(), usize> {
        let mut narrow = [0];
        let union = if NARROW { &mut narrow[..] } else { union };
        let width = union.len();
        let Stack { children, sets, .. } = stack;
        while top > 0 && children[top - 1].common.to_usize() > common {
            let (depth, mut first) = (children[top - 1].common, top - 1);
            union.copy_from_slice(&sets[first * width..][..width]);
            loop {
                first -= 1;
                let set = &sets[first * width..][..width];
                union.iter_mut().zip(set).for_each(|(all, some)| *all |= some);
                if children[first].common != depth {
                    break;
                }
            }
            for child in first..top {
                let set = &sets[child * width..][..width];
                self.visit_child(depth.to_usize(), children[child], union, set, visit)?;
            }
            sets[first * width..][..width].copy_from_slice(union);
            top = first + 1;
        }
        ControlFlow::Continue(top)
    }

    #[inline(always)]
    fn visit_child(
        &self,
        depth: usize,
        child: Child<I>,
        before_parent: &[u64],
        before_child: &[u64],
        visit: &mut impl FnMut(Family<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let rest = child.start.to_usize();
        let family = Family { len: depth + 2, rest, before_parent, before_child };
        let is_spelt = |foreign: &RankSelect| foreign.rank(rest) == foreign.rank(rest + depth + 1);
        if family.firsts().any(|bits| bits != 0)
            && self.view.text().letter(rest + depth).is_some()
            && self.foreign.as_ref().is_none_or(is_spelt)
        {
            visit(family)?;
        }
        GO
    }

    /// Visits the words of two letters, and of one. Every letter that occurs precedes the empty word.
    fn visit_root(
        &self,
        stack: &Stack<I>,
        top: usize,
        visit: &mut impl FnMut(Family<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let sets = stack.sets.chunks_exact(self.occurring.len());
        for (&child, set) in stack.children[..top].iter().zip(sets) {
            self.visit_child(0, child, &self.occurring, set, visit)?;
        }
        let all = pack(&vec![true; self.letters.count()]);
        visit(Family { len: 1, rest: 0, before_parent: &all, before_child: &self.occurring })
    }
}

impl<I: Position> Stack<I> {
    /// Makes room for `len` children. A refusal names enough for the `most` that there can be.
    fn reserve(
        &mut self,
        len: usize,
        most: usize,
        width: usize,
        context: &Context,
    ) -> Result<(), Error> {
        if len > self.children.len() {
            let (len, each) = (most.min(len + len / 4), (size_of::<Child<I>>() + 8 * width) as u64);
            let more = len - self.children.len();
            if let Err(error) = self.room.grow(more as u64 * each) {
                context.require_memory(TASK, (most - self.children.len()) as u64 * each)?;
                return Err(error);
            }
            self.children.reserve_exact(more);
            self.sets.reserve_exact(more * width);
            self.children.resize(len, Child { common: I::ZERO, start: I::ZERO });
            self.sets.resize(len * width, 0);
        }
        Ok(())
    }
}

/// Returns the set of the letters that occur, and the positions of other symbols.
fn survey<S: Symbol>(
    text: Text<'_, S>,
    letters: &Letters<S>,
    room: &mut Reservation,
) -> Result<(Vec<u64>, Option<RankSelect>), Error> {
    let (mut occurs, mut foreign) = (vec![false; letters.count()], BitVec::<u64>::new());
    for piece in text.pieces() {
        for (at, &symbol) in piece.clone().zip(&text.symbols()[piece]) {
            if let Some(rank) = letters.rank(symbol) {
                if !occurs[rank] {
                    occurs[rank] = true;
                }
                continue;
            }
            if foreign.is_empty() {
                room.grow(text.len() as u64 * 17 / 64)?;
                foreign = BitVec::repeat(false, text.len());
            }
            foreign.set(at, true);
        }
    }
    let index = || RankSelect::new(foreign.as_raw_slice(), text.len());
    Ok((pack(&occurs), (!foreign.is_empty()).then(index)))
}

fn pack(members: &[bool]) -> Vec<u64> {
    let mut bits = BitVec::<u64>::from_iter(members);
    bits.set_uninitialized(false);
    bits.into_vec()
}
