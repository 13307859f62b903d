//! Checks the manual's links, pictures and anchors, and the paths by which the code refers to it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use pulldown_cmark::{BrokenLink, Event, Options, Parser, Tag, TagEnd};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const FRONT_PAGE: &str = "README.md";
/// The files and folders that hold code, scripts or settings.
const SOURCES: [&str; 9] =
    [".ci", ".github", "Cargo.toml", "benches", "fuzz", "presets", "src", "tests", "xtask"];
/// Folders that tools make among the sources.
const GENERATED: [&str; 5] = ["__pycache__", "artifacts", "corpus", "node_modules", "target"];

#[derive(Default)]
struct Page {
    /// The destination of each link and picture, as it is written.
    links: Vec<String>,
    anchors: BTreeSet<String>,
}

impl Page {
    fn parse(markdown: &str) -> Self {
        // A `[text][label]` with no definition becomes a link to its label, and so is reported.
        let undefined = |link: BrokenLink| Some((link.reference.into_static(), "".into()));
        let options = Options::ENABLE_TABLES;
        let (mut page, mut heading) = (Self::default(), String::new());
        for event in Parser::new_with_broken_link_callback(markdown, options, Some(undefined)) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Start(Tag::Heading { .. }) => heading.clear(),
                Event::Text(text) | Event::Code(text) => heading += &text,
                Event::End(TagEnd::Heading(_)) => page.add_anchor(&heading),
                _ => {}
            }
        }
        page
    }

    /// Names the anchor as GitHub does: in lower case, without punctuation, with hyphens for
    /// spaces, and with a number if an earlier heading has taken the name.
    fn add_anchor(&mut self, heading: &str) {
        let mut name = heading.to_lowercase().replace(' ', "-");
        name.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        let (mut anchor, mut repeats) = (name.clone(), 0);
        while !self.anchors.insert(anchor) {
            repeats += 1;
            anchor = format!("{name}-{repeats}");
        }
    }

    /// Links to the web are left out, since the tests run without a network.
    fn local_links(&self) -> impl Iterator<Item = &str> {
        self.links.iter().map(String::as_str).filter(|link| !link.starts_with("https://"))
    }
}

/// The files that the release archive holds beside the programs, by their paths from the root.
/// Paths are compared as text, so a wrong letter case fails on every file system.
struct Manual {
    files: BTreeSet<String>,
    pages: BTreeMap<String, Page>,
}

impl Manual {
    fn read() -> Self {
        let files = [FRONT_PAGE, "LICENSE", "docs", "examples"].into_iter().flat_map(files_under);
        Self::of(files.map(|file| (text_of(&file), file)))
    }

    fn of(texts_and_paths: impl Iterator<Item = (String, String)>) -> Self {
        let mut manual = Self { files: BTreeSet::new(), pages: BTreeMap::new() };
        for (text, path) in texts_and_paths {
            if path.ends_with(".md") {
                manual.pages.insert(path.clone(), Page::parse(&text));
            }
            manual.files.insert(path);
        }
        manual
    }

    /// Returns the file that a link on the page `from` leads to, or `None` if the link is broken.
    fn follow(&self, from: &str, link: &str) -> Option<String> {
        let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
        let mut names: Vec<_> = from.split('/').collect();
        if !path.is_empty() {
            names.pop();
            for name in path.split('/') {
                match name {
                    ".." => _ = names.pop()?,
                    _ => names.push(name),
                }
            }
        }
        let file = names.join("/");
        let has_anchor = self.pages.get(&file).is_some_and(|page| page.anchors.contains(anchor));
        (self.files.contains(&file) && (anchor.is_empty() || has_anchor)).then_some(file)
    }

    fn broken_links(&self) -> Vec<String> {
        let mut broken = Vec::new();
        for (path, page) in &self.pages {
            let links = page.local_links().filter(|link| self.follow(path, link).is_none());
            broken.extend(links.map(|link| format!("{path}: {link}")));
        }
        broken
    }

    /// Returns the pages and pictures that no chain of links from the README leads to.
    fn unreachable_files(&self) -> Vec<&str> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![FRONT_PAGE.to_string()]);
        while let Some(path) = waiting.pop() {
            if reached.insert(path.clone())
                && let Some(page) = self.pages.get(&path)
            {
                waiting.extend(page.local_links().filter_map(|link| self.follow(&path, link)));
            }
        }
        let files = self.files.iter().map(String::as_str);
        files.filter(|file| file.starts_with("docs/") && !reached.contains(*file)).collect()
    }
}

fn files_under(path: &str) -> Vec<String> {
    let place = Path::new(ROOT).join(path);
    if place.is_file() {
        return vec![path.into()];
    }
    // A packaged crate lacks some of the folders.
    let entries = fs::read_dir(place).into_iter().flatten();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names = names.filter(|name| !name.starts_with('.') && !GENERATED.contains(&name.as_str()));
    names.flat_map(|name| files_under(&format!("{path}/{name}"))).collect()
}

fn text_of(path: &str) -> String {
    String::from_utf8_lossy(&fs::read(Path::new(ROOT).join(path)).unwrap()).into_owned()
}

/// Returns each word of `text` that is the path of one of the manual's pages, from the root.
fn pages_named_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && !"/.-_#".contains(letter));
    let paths = words.map(|word| word.trim_start_matches("../").trim_end_matches('.'));
    paths.filter(|path| path.starts_with("docs/") && path.contains(".md"))
}

#[test]
fn every_link_and_picture_leads_to_a_file_and_a_heading() {
    assert_eq!(Manual::read().broken_links(), [""; 0]);
}

#[test]
fn every_page_and_picture_can_be_reached_from_the_readme() {
    assert_eq!(Manual::read().unreachable_files(), [""; 0]);
}

#[test]
fn every_page_that_the_code_names_exists() {
    let (manual, mut named, mut missing) = (Manual::read(), 0, Vec::new());
    // This file names pages that do not exist, to test the checks.
    let is_this_file = |file: &String| Path::new(file) == Path::new(file!());
    for file in SOURCES.into_iter().flat_map(files_under).filter(|file| !is_this_file(file)) {
        for page in pages_named_in(&text_of(&file)) {
            named += 1;
            if manual.follow(FRONT_PAGE, page).is_none() {
                missing.push(format!("{file}: {page}"));
            }
        }
    }
    assert!(named > 0, "the search found no page's path in the code");
    assert_eq!(missing, [""; 0]);
}

#[test]
fn the_checks_find_each_kind_of_fault() {
    let files = [
        ("[a](docs/a.md#the-set-flag-1) [b](docs/A.md) ![c](c.png) [d][label]", FRONT_PAGE),
        ("# The `set` flag!\n# The set flag\n[e](#gone) [f](../README.md) `[g](g)`", "docs/a.md"),
        ("| Table |\n|---|\n| [h](../../README.md) [i](a.md#the-set-flag) |", "docs/orphan.md"),
    ];
    let manual = Manual::of(files.into_iter().map(|(text, path)| (text.into(), path.into())));
    let broken = [
        "README.md: docs/A.md",
        "README.md: c.png",
        "README.md: label",
        "docs/a.md: #gone",
        "docs/orphan.md: ../../README.md",
    ];
    assert_eq!(manual.broken_links(), broken);
    assert_eq!(manual.unreachable_files(), ["docs/orphan.md"]);

    let code = "// See docs/a.md. `docs/b.md#c` include_str!(\"../docs/d.md\") other/docs/e.md";
    assert_eq!(pages_named_in(code).collect::<Vec<_>>(), ["docs/a.md", "docs/b.md#c", "docs/d.md"]);
}
