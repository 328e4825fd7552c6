//! The Rust examples of a README.

use anyhow::Result;
use xshell::Shell;

use crate::support::root;
use crate::workspace::Package;

/// Returns the blocks that rustdoc runs, as a reader sees them on the crate's page.
pub(crate) fn examples(shell: &Shell, package: &Package) -> Result<Vec<String>> {
    Ok(rust_blocks(&shell.read_file(root().join(&package.folder).join("README.md"))?))
}

fn rust_blocks(markdown: &str) -> Vec<String> {
    let (mut lines, mut blocks) = (markdown.lines(), Vec::new());
    while let Some(language) = lines.find_map(|line| line.strip_prefix("```")) {
        let block = lines.by_ref().take_while(|line| !line.starts_with("```"));
        let block: String = block.flat_map(|line| [line, "\n"]).collect();
        if language.is_empty() || language.starts_with("rust") {
            blocks.push(block);
        }
    }
    blocks
}

/// Tells whether rustdoc hides `line`, which every other renderer shows.
pub(crate) fn is_hidden(line: &str) -> bool {
    line.split_whitespace().next() == Some("#")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_rust_has_hidden_lines() {
        let page = "# Title\n```sh\n# a comment\n```\n\n```rust\n#[test]\n  # Ok(())\n```\n# End";
        let blocks = rust_blocks(page);
        assert_eq!(blocks, ["#[test]\n  # Ok(())\n"]);
        assert!(blocks[0].lines().map(is_hidden).eq([false, true]));
    }
}
