//! Turns type parameters into values, so that the algorithms are compiled once, in this crate.

use std::any::TypeId;

use sufflex_core::{Position, Symbol, Text};

use crate::raw::Raw;

/// A text of any symbol type.
#[derive(Clone, Copy)]
pub(crate) enum AnyText<'a> {
    U8(Text<'a, u8>),
    U16(Text<'a, u16>),
    U32(Text<'a, u32>),
}

impl<'a> AnyText<'a> {
    pub(crate) fn new<S: Symbol>(text: Text<'a, S>) -> Self {
        match size_of::<S>() {
            1 => Self::U8(same(text)),
            2 => Self::U16(same(text)),
            _ => Self::U32(same(text)),
        }
    }

    /// Takes O(n) time if the text has breaks.
    #[inline(never)]
    pub(crate) fn raw(&self) -> Raw<'_> {
        match self {
            Self::U8(text) => Raw::new(text),
            Self::U16(text) => Raw::new(text),
            Self::U32(text) => Raw::new(text),
        }
    }
}

#[allow(unsafe_code, reason = "`Any` cannot downcast a type that borrows")]
fn same<'a, S: Symbol, T: Symbol>(text: Text<'a, S>) -> Text<'a, T> {
    assert!(TypeId::of::<S>() == TypeId::of::<T>(), "one symbol type has each width");
    // SAFETY: the two types are the same.
    unsafe { std::mem::transmute_copy(&text) }
}

/// Something of either position width.
pub(crate) enum Width<Narrow, Wide> {
    Narrow(Narrow),
    Wide(Wide),
}

pub(crate) type AnySlice<'a> = Width<&'a [u32], &'a [u64]>;
pub(crate) type AnySliceMut<'a> = Width<&'a mut [u32], &'a mut [u64]>;

pub(crate) fn any_slice<I: Position>(slice: &[I]) -> AnySlice<'_> {
    match size_of::<I>() {
        4 => Width::Narrow(bytemuck::cast_slice(slice)),
        _ => Width::Wide(bytemuck::cast_slice(slice)),
    }
}

pub(crate) fn any_slice_mut<I: Position>(slice: &mut [I]) -> AnySliceMut<'_> {
    match size_of::<I>() {
        4 => Width::Narrow(bytemuck::cast_slice_mut(slice)),
        _ => Width::Wide(bytemuck::cast_slice_mut(slice)),
    }
}

/// Evaluates `$body` with `$text` bound to its [`Raw`] form, and `$array` to its concrete type.
macro_rules! with_widths {
    ($text:ident, $array:ident => $body:expr) => {{
        let $text = $text.raw();
        match $array {
            $crate::width::Width::Narrow($array) => $body,
            $crate::width::Width::Wide($array) => $body,
        }
    }};
}
pub(crate) use with_widths;
