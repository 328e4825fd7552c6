//! Joins the words that are given as arguments into one short word that holds them all.

fn main() -> Result<(), sufflex_words::Error> {
    let mut reads: Vec<String> = std::env::args().skip(1).collect();
    if reads.is_empty() {
        reads = ["TACA", "GATT", "TTAC"].map(String::from).into();
    }
    let joined: Vec<u8> = sufflex_words::greedy_superstring(&reads, &Default::default())?;
    println!("{}", String::from_utf8_lossy(&joined));
    Ok(())
}
