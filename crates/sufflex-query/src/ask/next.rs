//! `next`, for one batch of patterns.

use std::borrow::Cow;

use sufflex_core::Symbol;
use sufflex_corpus::Alphabet;
use sufflex_index::Index;
use sufflex_index::shard::Shards;

use super::question::{Ask, Asked, Subject};
use super::spelling::Spelling;
use super::table::{Form, Given, Table};
use crate::error::Error;
use crate::next::{Follower, Selection, followers, followers_in_shards};
use crate::order::Sink;
use crate::{rows, with_width};

#[derive(Debug)]
pub struct Next<'a> {
    /// As they were typed.
    pub patterns: &'a [&'a [u8]],
    pub backoff: bool,
    pub top: Option<usize>,
}

/// Lists the followers of some words.
type List<'a, S> = &'a dyn Fn(&[&[S]], Selection, Sink<'_, Follower<S>>) -> Result<(), Error>;

impl Next<'_> {
    /// Writes the answer to `table`.
    pub fn answer(
        &self,
        subject: &Subject,
        asked: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        subject.answer(self, asked, table)
    }

    fn write<S: Symbol>(
        &self,
        alphabet: Alphabet,
        table: &mut dyn Table,
        list: List<'_, S>,
    ) -> Result<(), Error> {
        let spelling = Spelling::of::<S>(alphabet);
        // Nothing follows a pattern with an id that cannot occur, but something may follow its end.
        let mut asked: Vec<(usize, Cow<'_, [S]>)> = Vec::new();
        for (number, typed) in self.patterns.iter().enumerate() {
            match spelling.read_end(typed)? {
                (word, is_whole) if is_whole || self.backoff => asked.push((number, word)),
                _ => {}
            }
        }
        let words: Vec<_> = asked.iter().map(|(_, word)| &**word).collect();
        let is_number = alphabet == Alphabet::Tokens && table.form() != Form::Text;
        let mut row = rows!(table, |row: Follower<S>, symbol: &[S]| {
            pattern: Given { number: row.pattern, typed: self.patterns[row.pattern] },
            length: row.len,
            symbol [is_number]: row.symbol.to_usize(),
            symbol [!is_number]: spelling.word(symbol),
            count: row.count,
        });
        list(&words, Selection { backoff: self.backoff, top: self.top }, &mut |found| {
            row(Follower { pattern: asked[found.pattern].0, ..found }, &[found.symbol])
        })
    }
}

impl Ask for Next<'_> {
    fn ask<S: Symbol>(
        &self,
        index: &Index<S>,
        Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        self.write(index.summary().alphabet, table, &|words, selection, sink| {
            followers(index, words, strands, &selection, context, sink)
        })
    }

    fn ask_shards(
        &self,
        shards: &Shards,
        Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        with_width!(shards.symbol_width(), S => {
            self.write::<S>(shards.summary().alphabet, table, &|words, selection, sink| {
                followers_in_shards(shards, words, strands, &selection, context, sink)
            })
        })
    }
}
