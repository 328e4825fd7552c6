//! Lays the words on the command line out as one text, and prints where each one lies.

use sufflex_core::Collection;

fn main() {
    let words = Collection::from_pieces(std::env::args().skip(1).map(String::into_bytes));
    for piece in words.text().pieces() {
        println!("{}\t{}", piece.start, piece.end);
    }
}
