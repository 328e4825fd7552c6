//! The loops that have vector forms, and the choice among those.

mod cursors;
mod packed;
pub(crate) mod portable;
mod prefetch;
#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use portable::equal_in_stride;
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::equal_in_stride;

pub(crate) use self::cursors::{Cursors, FEW};
pub(crate) use self::packed::{ESCAPE, UNKNOWN};
pub(crate) use self::portable::STRIDE;
pub(crate) use self::prefetch::prefetch_far;
use crate::word::Word;

/// A set of instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Kernel {
    /// Lists the kernels that can run here, the fastest first.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = [x86::Avx512::detect().map(Self::Avx512), x86::Avx2::detect().map(Self::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector: [Option<Self>; 0] = [];
        vector.into_iter().flatten().chain([Self::Portable])
    }

    /// Returns a bit for each symbol that is less than the next, and one for each that equals it.
    #[inline]
    pub(crate) fn compare_neighbours<S: Word>(self, symbols: &[S; 65]) -> [u64; 2] {
        match self {
            Self::Portable => portable::compare_neighbours(symbols, portable::top_bits),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => cpu.compare_neighbours(symbols),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => cpu.avx2().compare_neighbours(symbols),
        }
    }

    /// Copies some of `entries` to `live`, which is no shorter, and counts them.
    ///
    /// With `MARKED` it takes those whose top bit is set, and clears that bit in both places.
    /// Otherwise it takes those that are neither marked nor zero.
    #[inline]
    pub(crate) fn select<I: Word, const MARKED: bool>(
        self,
        entries: &mut [I],
        live: &mut [I],
    ) -> usize {
        let (done, count) = match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) if I::BITS == 32 => cpu.select::<MARKED>(
                bytemuck::cast_slice_mut(entries),
                bytemuck::cast_slice_mut(live),
            ),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) if I::BITS == 32 => cpu.select::<MARKED>(
                bytemuck::cast_slice_mut(entries),
                bytemuck::cast_slice_mut(live),
            ),
            _ => (0, 0),
        };
        count + portable::select::<I, MARKED>(&mut entries[done..], &mut live[count..])
    }

    /// See [`packed::pack`].
    #[inline]
    pub(crate) fn pack(self, few: [u8; FEW], block: &[u8; 64]) -> ([u16; 8], bool) {
        match self {
            Self::Portable => packed::pack(few, block),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => cpu.pack(few, block),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => cpu.avx2().pack(few, block),
        }
    }

    /// See [`packed::read`].
    pub(crate) fn read_packed(
        self,
        few: [u8; FEW],
        units: &[u16],
        down: bool,
        from: [&[u32]; 3],
        to: [&mut [u32]; 2],
    ) -> bool {
        match self {
            Self::Portable => packed::read(few, units, down, from, to),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => cpu.read_packed(few, units, down, from, to),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => cpu.avx2().read_packed(few, units, down, from, to),
        }
    }

    /// Tells whether [`put`](Self::put) gains from knowing the frequent letters.
    pub(crate) fn puts_few<I: Word>(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => I::BITS == 32,
            _ => false,
        }
    }

    /// Puts each of `entries` in the bucket of its letter, in order. `few` are different letters
    /// that most of them have.
    #[inline]
    pub(crate) fn put<I: Word>(
        self,
        few: Option<[u8; FEW]>,
        letters: &[I],
        entries: &[I],
        mut cursors: Cursors<'_, I>,
    ) {
        let done = match (self, few) {
            #[cfg(target_arch = "x86_64")]
            (Self::Avx512(cpu), Some(few)) if I::BITS == 32 => {
                use bytemuck::{cast_slice, cast_slice_mut};
                let (slots, edges) = (cast_slice_mut(cursors.slots), cast_slice_mut(cursors.edges));
                let cursors = Cursors { slots, edges, down: cursors.down };
                cpu.put(few, cast_slice(letters), cast_slice(entries), cursors)
            }
            _ => 0,
        };
        for (letter, &entry) in letters[done..].iter().zip(&entries[done..]) {
            cursors.put(letter.get(), entry);
        }
    }

    /// Adds to `counts[letter][1]` for each of `bytes` whose bit in `types` is set, and else to
    /// `counts[letter][0]`. `few` are different letters that most of them are.
    pub(crate) fn count(
        self,
        few: Option<[u8; FEW]>,
        bytes: &[[u8; 64]],
        types: &[u64],
        counts: &mut [[u64; 2]; 256],
    ) {
        match (self, few) {
            #[cfg(target_arch = "x86_64")]
            (Self::Avx2(cpu), Some(few)) => cpu.count(few, bytes, types, counts),
            #[cfg(target_arch = "x86_64")]
            (Self::Avx512(cpu), Some(few)) => cpu.avx2().count(few, bytes, types, counts),
            _ => portable::count(bytes, types, counts),
        }
    }
}

/// Counts the equal leading bytes, up to `limit`. With `UNTIL_ZERO` a zero equals nothing.
#[inline(always)]
pub(crate) fn equal_bytes<const UNTIL_ZERO: bool>(a: &[u8], b: &[u8], limit: usize) -> usize {
    let mut common = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let equal = equal_in_stride::<UNTIL_ZERO>(x, y);
        common += equal;
        if equal < STRIDE || common >= limit {
            return common.min(limit);
        }
    }
    limit.min(common + equal_in_tail(&a[common..], &b[common..], UNTIL_ZERO))
}

#[cold]
fn equal_in_tail(a: &[u8], b: &[u8], until_zero: bool) -> usize {
    a.iter().zip(b).take_while(|&(&x, &y)| x == y && !(until_zero && x == 0)).count()
}
