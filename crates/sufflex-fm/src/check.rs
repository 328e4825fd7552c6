//! The proof that an index is that of a text.
//!
//! If the counts are right, a step to the left is one-to-one, and never reaches an empty suffix. So
//! if the walk from each piece's empty suffix meets a hole after exactly that piece's length, the
//! walks share no rank and cover all. The ranks are then in the order of the suffixes of what the
//! walks spell, by induction on their lengths. Everything else is compared with the walks.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_core::Context;
use sufflex_store::Error;

use crate::digits::Digits;
use crate::extract::{Walk, take_walks};
use crate::parts::{Parts, Reading, with_tree};
use crate::table::Table;
use crate::tree::{Node, Tree, Walker, link};

const TASK: &str = "checking the FM-index";
/// The walks start at multiples of this, which is one of every rate of samples.
const STRIDE: usize = 1 << 11;
/// The positions of one thread's job.
const JOB: usize = 1 << 19;

impl Parts {
    fn ensure(&self, holds: bool, cause: &str) -> Result<(), Error> {
        let path = self.file.as_ref().map_or("the index".as_ref(), |file| file.mapped.path());
        let cause = format!("its FM-index has {cause}");
        if holds { Ok(()) } else { Err(Error::Damaged { path: path.to_owned(), cause }) }
    }

    pub(crate) fn check(&self, context: &Context) -> Result<(), Error> {
        self.verify(context)?;
        with_tree!(self, tree => self.check_tree(tree, context))?;
        self.check_pieces()?;

        let mut room =
            context.reserve(TASK, (context.threads() * 48 * JOB.min(self.len)) as u64)?;
        let mut rows = room.filled(self.len / STRIDE + 1, 0)?;
        let is_sorted = self.samples.each(self.rows, |row, at| {
            if let (0, Some(slot)) = (at % STRIDE, rows.get_mut(at / STRIDE)) {
                *slot = row;
            }
        });
        self.ensure(is_sorted, "samples that are out of order")?;
        let done = AtomicUsize::new(0);
        let results = context.map((0..self.len).step_by(JOB), |start| {
            context.step(TASK, done.fetch_add(JOB, Relaxed), self.len)?;
            with_tree!(self, tree => self.check_walks(tree, start, &rows))
        });
        results.into_iter().collect::<Result<(), _>>()?;
        self.file.as_ref().map_or(Ok(()), |file| file.confirm())
    }

    #[inline(always)]
    fn check_tree(&self, tree: &Tree<impl Digits>, context: &Context) -> Result<(), Error> {
        let (nodes, lines) = (tree.nodes.all(), tree.digits.lines());
        let bytes = 160 * nodes.len() + 24 * lines.lines.len() + self.table.ranks.bytes.len();
        let _room = context.reserve(TASK, bytes as u64)?;
        self.ensure(tree.digits.is_sound(), "wrong counts")?;
        // Every hole must be in the root.
        let letters: usize = tree.digits.ranks(tree.digits.find(self.rows)).iter().sum();
        let fits =
            |words| (0..4).all(|d| u64::from(Node(words).least(d)) >> (8 << self.shift) == 0);
        let mut linked = nodes.to_vec();
        let is_tree = letters + self.pieces.count == self.rows
            && link(&mut linked, &tree.digits, self.rows, self.pieces.count)
            && linked == nodes
            && nodes.iter().all(fits);
        self.ensure(is_tree, "a wrong tree")?;
        let table = Table::new(tree, self.table.letters);
        self.ensure(table.ranks.bytes.all() == self.table.ranks.bytes.all(), "a wrong table")
    }

    fn check_pieces(&self) -> Result<(), Error> {
        let (mut free, mut rows, mut samples, rate) = (0, 0, 0, self.samples.rate);
        for piece in (0..self.pieces.count).map(|piece| self.pieces.get(piece)) {
            if piece.start < free || piece.is_empty() || piece.end > self.len {
                return self.ensure(false, "pieces that are out of order");
            }
            (free, rows) = (piece.end + 1, rows + piece.len() + 1);
            samples += piece.end.div_ceil(rate) - piece.start.div_ceil(rate);
        }
        self.ensure([rows, samples] == [self.rows, self.samples.count], "pieces of wrong lengths")
    }

    /// Walks through the job that begins at `start`, from the `rows` that the samples claim. Each
    /// claim is proved by the walk that arrives there, since no two samples have one position.
    #[inline(always)]
    fn check_walks(
        &self,
        tree: &Tree<impl Digits>,
        start: usize,
        rows: &[usize],
    ) -> Result<(), Error> {
        let (job, samples) = (start..self.len.min(start + JOB), &self.samples);
        let parts = self.pieces.within(job.clone());
        let walks: Vec<Walk<_>> = parts
            .flat_map(|(piece, part)| {
                let about = (piece, self.pieces.get(piece).start);
                self.walks((piece, part), STRIDE, |at| rows[at], about)
            })
            .collect();
        let (mut spelt, mut sampled, mut firsts) = (vec![0; job.len()], Vec::new(), Vec::new());
        let mut is_stuck = false;
        take_walks(
            tree,
            &walks,
            #[inline(always)]
            |walker, walk| {
                let (at, (piece, first)) = (walk.range.end, walk.about);
                spelt[at - start] = walker.symbol as u8;
                is_stuck |= walker.is_stuck;
                if at & (samples.rate - 1) == 0 {
                    sampled.push((walker.row, at));
                }
                if at == first {
                    firsts.push((Walker::new(walker.row), piece));
                }
            },
        );
        tree.step_back(&mut firsts);
        let origin = |hole| self.pieces.origins.get(hole);
        let end_well = firsts.iter().all(|(end, piece)| end.is_stuck && origin(end.row) == *piece);
        self.ensure(!is_stuck && end_well, "a transform that does not fit its pieces")?;

        let mut is_sound = true;
        for (number, &(row, at)) in sampled.iter().enumerate() {
            if let (Some(near), Some(far)) = (sampled.get(number + 8), sampled.get(number + 16)) {
                samples.prefetch(far.0);
                samples.values.prefetch(samples.candidates(near.0)[0] as usize);
            }
            let found = samples.find(row, samples.candidates(row));
            is_sound &= found.is_some_and(|number| samples.position(number) == at);
            if let (Reading::Walks(rows), 0) = (&self.reading, at & (2 * samples.rate - 1)) {
                is_sound &= rows.get(at / (2 * samples.rate)) == row;
            }
        }
        self.ensure(is_sound, "a wrong sample")?;
        if let Reading::Letters(_) = self.reading {
            let mut stored = vec![0; job.len()];
            self.extract(&[job], &mut stored);
            self.ensure(stored == spelt, "a text that does not fit its transform")?;
        }
        Ok(())
    }
}
