//! `cargo xtask corpus`: lays out the benchmark texts.

mod generated;

use std::path::{self, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;
use sufflex_testkit::words;
use xshell::{Shell, cmd};

use crate::support::{files_under, remaining, target};

const DEBIAN_FOLDERS: [&str; 5] = [
    "/usr/share/doc/ragout",
    "/usr/share/doc/smalt",
    "/usr/share/doc/mmseqs2",
    "/usr/share/dictd",
    "/usr/include",
];
const GENOMES: usize = 16;
const SOURCES_BYTES: usize = 50_000_000;
const FIBONACCI_LETTERS: usize = 30_000_000;

/// Returns the folder of the texts.
pub(crate) fn folder() -> Result<PathBuf> {
    let named = env::var_os("SUFFLEX_CORPUS");
    Ok(path::absolute(named.map_or_else(|| target().join("corpus"), PathBuf::from))?)
}

pub(crate) fn run(shell: &Shell, mut arguments: Arguments) -> Result<()> {
    let from: Option<PathBuf> = arguments.opt_value_from_str("--from")?;
    remaining(arguments, 0)?;
    lay_out(shell, from.as_deref())
}

/// Lays out the texts from Debian's packages, unless they are there already.
pub(crate) fn ensure_present(shell: &Shell) -> Result<()> {
    // It is written last.
    if folder()?.join("satellite.fasta").exists() { Ok(()) } else { lay_out(shell, None) }
}

fn lay_out(shell: &Shell, from: Option<&Path>) -> Result<()> {
    let files = match from {
        Some(folder) => files_under(&path::absolute(folder)?)?,
        None => DEBIAN_FOLDERS.iter().flat_map(|f| files_under(f.as_ref())).flatten().collect(),
    };
    let unzip = |path: &Path| Ok(cmd!(shell, "gzip -dc {path}").output()?.stdout);
    let load = |name: &str, package: &str| -> Result<Vec<u8>> {
        unzip(files.iter().find(|path| path.ends_with(name)).with_context(|| {
            format!("{name} not found: install Debian's {package}, or unpack it and give --from")
        })?)
    };
    let folder = shell.create_dir(folder()?)?;
    let write = |name: &str, bytes: &[u8]| -> Result<()> {
        let (path, partial) = (folder.join(name), folder.join("partial"));
        shell.write_file(&partial, bytes)?;
        fs::rename(partial, &path)?;
        eprintln!("{:>12} {}", bytes.len(), path.display());
        Ok(())
    };

    let ecoli = load("MG1655-K12.fasta.gz", "ragout-examples")?;
    write("MG1655.fasta", &ecoli)?;
    write("ecoli", &sequences(&ecoli).concat())?;
    let dh1 = load("DH1.fasta.gz", "ragout-examples")?;
    write("DH1.fasta", &dh1)?;
    let dh1 = sequences(&dh1).concat();
    write("reads.fasta", &generated::reads(&dh1))?;
    write("guides.fasta", &generated::guides(&dh1))?;
    let col = sequences(&load("COL.fasta.gz", "ragout-examples")?).concat();
    write("strains.fasta", &generated::strains(&col))?;
    for strain in ["COL", "JKD6008", "N315", "RF122", "USA300_FPR3757"] {
        write(
            &format!("{strain}.fasta"),
            &load(&format!("{strain}.fasta.gz"), "ragout-examples")?,
        )?;
    }

    let is_genome = |path: &&PathBuf| path.parent().is_some_and(|p| p.ends_with("references"));
    let genomes: Vec<_> = files.iter().filter(is_genome).collect();
    ensure!(genomes.len() == GENOMES, "{} genomes under references/, not {GENOMES}", genomes.len());
    let mut bacteria = Vec::new();
    for genome in genomes {
        bacteria.extend(unzip(genome)?.trim_ascii_end());
        bacteria.push(b'\n');
    }
    write("bacteria.fasta", &bacteria)?;
    write("genomes.fasta", &bacteria)?;
    write("bacteria", &sequences(&bacteria).concat())?;

    for (name, file) in [("human", "hs37chrXtrunc.fa.gz"), ("malaria", "genome_1.fa.gz")] {
        let fasta = load(file, "smalt-examples")?;
        write(&format!("{name}.fasta"), &fasta)?;
        write(name, &sequences(&fasta).concat().to_ascii_uppercase())?;
    }

    write("english", &load("gcide.dict.dz", "dict-gcide")?)?;

    let proteins = load("DB.fasta.gz", "mmseqs2-examples")?;
    write("proteins.fasta", &proteins)?;
    write("proteins", &sequences(&proteins).join(&b'\n'))?;

    let headers = headers(&files);
    ensure!(!headers.is_empty(), "no C headers (*.h) found for the text `sources`");
    write("sources", headers.concat().as_bytes())?;
    let document = |(id, text)| format!("{}\n", serde_json::json!({ "id": id, "text": text }));
    write(
        "sources.jsonl",
        headers.iter().enumerate().map(document).collect::<String>().as_bytes(),
    )?;

    write("fibonacci", &words::fibonacci(FIBONACCI_LETTERS))?;
    write("satellite.fasta", &generated::satellite())
}

/// Returns the letters of each record of a FASTA file.
pub(crate) fn sequences(fasta: &[u8]) -> Vec<Vec<u8>> {
    let mut records: Vec<Vec<u8>> = Vec::new();
    for line in fasta.split(|&byte| byte == b'\n') {
        if line.starts_with(b">") {
            records.push(Vec::new());
        } else if let Some(record) = records.last_mut() {
            record.extend_from_slice(line.trim_ascii());
        }
    }
    records
}

/// Reads the C headers that are UTF-8, until the next would pass the limit.
fn headers(files: &[PathBuf]) -> Vec<String> {
    let mut total = 0;
    let paths = files.iter().filter(|path| path.extension().is_some_and(|end| end == "h"));
    let fits = |text: &String| {
        total += text.len();
        total <= SOURCES_BYTES
    };
    paths.flat_map(fs::read_to_string).take_while(fits).collect()
}
