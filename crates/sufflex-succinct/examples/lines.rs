//! Goes between byte offsets and line numbers, and finds the shortest line in a range.

use sufflex_succinct::{BlockedMin, RangeMin, Rank, RankSelect, Select};

fn main() {
    let text = "rank counts the ones\nselect finds one\nand\nthe least of any range\n";
    let ends: RankSelect = text.bytes().map(|byte| byte == b'\n').collect();
    println!("byte 30 is on line {}", ends.rank(30));
    println!("line 2 ends at byte {:?}", ends.select(2));

    let lengths: Vec<u32> = text.lines().map(|line| line.len() as u32).collect();
    println!("the shortest of lines 1 to 3: {:?}", BlockedMin::new(lengths).min(1..4));
}
