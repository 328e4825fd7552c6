//! Every algorithm against its definition.

mod known;
mod limits;
mod naive;
mod parts;
mod words;
