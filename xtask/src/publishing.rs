//! What each published crate must carry.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::readme;
use crate::support::root;
use crate::workspace::Package;

const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// Those of the registry's categories that suit us, exactly as it spells them.
const CATEGORIES: [&str; 11] = [
    "algorithms",
    "command-line-utilities",
    "compression",
    "data-structures",
    "development-tools::testing",
    "filesystem",
    "mathematics",
    "parser-implementations",
    "science::bioinformatics",
    "text-processing",
    "visualization",
];

pub(crate) fn check(shell: &Shell, packages: &[Package]) -> Result<()> {
    let mut all = Vec::new();
    for package in packages.iter().filter(|package| package.is_published()) {
        let mut faults = file_faults(shell, package)?;
        faults.extend(label_faults(&package.list("keywords"), &package.list("categories")));
        if package.description().is_empty() {
            faults.push("it has no description".to_owned());
        }
        all.extend(faults.iter().map(|fault| format!("{}: {fault}", package.name)));
    }
    ensure!(all.is_empty(), "{}", all.join("\n"));
    Ok(())
}

fn file_faults(shell: &Shell, package: &Package) -> Result<Vec<String>> {
    let (name, mut faults) = (&package.name, Vec::new());
    let listed = cmd!(shell, "cargo package --quiet --list --allow-dirty -p {name}").read()?;
    let has = |file: &str| listed.lines().any(|line| line == file);
    for licence in LICENCES {
        // A checkout without links has the link's target as the text.
        let text = shell.read_file(root().join(&package.folder).join(licence)).unwrap_or_default();
        if !has(licence) || text != shell.read_file(root().join(licence))? {
            faults.push(format!("its package lacks {licence}: link it to ../../{licence}"));
        }
    }
    if !has("README.md") {
        faults.push("its package lacks README.md".to_owned());
        return Ok(faults);
    }
    for example in readme::examples(shell, package)? {
        let hidden = example.lines().filter(|line| readme::is_hidden(line));
        faults.extend(hidden.map(|line| format!("its README shows rustdoc's `{line}`")));
    }
    Ok(faults)
}

/// Applies the registry's rules.
fn label_faults(keywords: &[&str], categories: &[&str]) -> Vec<String> {
    let mut faults = Vec::new();
    for (kind, labels) in [("keywords", keywords), ("categories", categories)] {
        if !(1..=5).contains(&labels.len()) {
            faults.push(format!("it needs from one to five {kind}"));
        }
    }
    let is_keyword = |word: &str| {
        word.len() <= 20
            && word.starts_with(|first: char| first.is_ascii_alphanumeric())
            && word.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_+".contains(letter))
    };
    let invalid = keywords.iter().filter(|word| !is_keyword(word));
    faults.extend(invalid.map(|word| format!("`{word}` cannot be a keyword")));
    let unknown = categories.iter().filter(|category| !CATEGORIES.contains(category));
    faults.extend(unknown.map(|name| format!("`{name}` is no category of {}", file!())));
    faults
}

#[cfg(test)]
mod tests {
    use super::label_faults;

    #[test]
    fn labels_follow_the_rules() {
        assert!(label_faults(&["suffix-array", "lz77"], &["algorithms"]).is_empty());
        assert_eq!(label_faults(&[], &["algorithms"; 6]).len(), 2);
        assert_eq!(label_faults(&["two words", "-a", &"a".repeat(21)], &["biology"]).len(), 4);
    }
}
