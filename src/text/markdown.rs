//! Text that was copied from a chat or a web page, along with the Markdown that marks it as code.

use std::borrow::Cow;

/// Returns the contents of the text's one fenced code block, without any prose around it. Text
/// with no such block, or with several, is returned as it is. Backticks around the whole of a
/// single line are removed too.
pub fn without_code_fence(text: &str) -> Cow<'_, str> {
    if let Some(block) = only_block(text) {
        return block.into();
    }
    let line = text.trim();
    let code = line.trim_matches('`');
    let is_inline = line.starts_with('`') && line.ends_with('`') && !code.contains(['`', '\n']);
    if is_inline && !code.is_empty() { code } else { text }.into()
}

fn only_block(text: &str) -> Option<String> {
    let mut rows = text.lines();
    let (opening, fence) = rows.find_map(|row| Some((row, fence_of(row)?)))?;
    let indent = &opening[..opening.len() - opening.trim_start().len()];
    let mut block = String::new();
    while let Some(row) = rows.next() {
        if fence_of(row).is_some_and(|closing| closing.starts_with(fence) && closing == row.trim())
        {
            return rows.all(|row| fence_of(row).is_none()).then_some(block);
        }
        block.extend([row.strip_prefix(indent).unwrap_or(row), "\n"]);
    }
    // A copy can miss the last row. But a lone row of tildes, or one in mid-text, is only a rule.
    (fence.starts_with('`') && text.trim_start().starts_with(fence)).then_some(block)
}

/// Returns the three or more backticks or tildes that start a row, if the row is a fence.
fn fence_of(row: &str) -> Option<&str> {
    let row = row.trim();
    let mark = row.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let language = row.trim_start_matches(mark);
    let fence = &row[..row.len() - language.len()];
    (fence.len() >= 3 && !language.contains(mark)).then_some(fence)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_block_of_code_is_taken_from_its_markdown() {
        for text in [
            "```\na\n b\n```",
            "\n```toml\r\na\r\n b\r\n```\r\n",
            "Try this:\n\n~~~~ basic\na\n b\n~~~~\nIt is loud.",
            "1. Paste it:\n   ```\n   a\n    b\n   ```",
            "```\na\n b",
        ] {
            assert_eq!(without_code_fence(text), "a\n b\n", "{text}");
        }
        assert_eq!(["`00 FF`\n", "```00 FF```"].map(without_code_fence), ["00 FF"; 2]);
    }

    #[test]
    fn other_text_is_left_alone() {
        for text in ["```\na\n```\n```\nb\n```", "~~~~\n12\n", "a\n```\nb", "`a`+`b`", "`", "a"] {
            assert_eq!(without_code_fence(text), text);
        }
    }
}
