//! Every `$ bezout` example in the help, the README and the docs prints what it shows.

use std::fs;
use std::path::Path;

use crate::{answer, run};

/// Runs the examples of a text, and returns how many there are.
fn check(text: &str) -> usize {
    let mut count = 0;
    let mut lines = text.lines().map(str::trim).peekable();
    while let Some(line) = lines.next() {
        let Some(command) = line.strip_prefix("$ bezout ") else { continue };
        let pieces = command.split('"').enumerate();
        let words: Vec<&str> = pieces
            .flat_map(|(i, piece)| if i % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
            .collect();
        let shown: Vec<&str> =
            std::iter::from_fn(|| lines.next_if(|line| !line.is_empty() && !line.starts_with(['$', '`'])))
                .collect();
        let outcome = run(&words, b"");
        assert_eq!(
            outcome.stderr.lines().chain(outcome.stdout.lines()).map(str::trim).collect::<Vec<_>>(),
            shown,
            "{line}"
        );
        count += 1;
    }
    count
}

/// Checks the help of a command and of those under it.
fn check_help(path: &[&str]) {
    let help = answer(&[path, &["--help"]].concat());
    assert!(
        check(&help) > 0 || help.contains(&format!("bezout {}", path.join(" "))) && help.contains("Example:"),
        "{path:?}"
    );
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    for name in
        listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next())
    {
        if name != "help" {
            check_help(&[path, &[name]].concat());
        }
    }
}

#[test]
fn the_help_of_each_command_has_a_true_example() {
    check_help(&[]);
}

#[test]
fn the_examples_in_the_docs_are_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|path| check(&fs::read_to_string(path).unwrap())).sum::<usize>() > 5);
}
