//! Text that was pasted with its Markdown code fence.

use super::*;

#[test]
fn every_text_reads_the_same_in_a_code_fence() {
    let folder = Folder::with(song(&[61]));
    let texts: [(&str, &str, &[&str]); 7] = [
        ("--preset=", "format = 1\npart1_transpose = 5", &[]),
        ("--envelope=@", "1,1,4,0,0,9,0,0,127,0,0,-127,126,126", &[]),
        ("--set=part1_user_table=@", "00 04 08 FF", &["--set=part1_source=Table"]),
        ("--set=part1_notes=@", "0 4 7", &[]),
        ("--set=graph1=@", "(0,200ms) (255,0)", &["--set=level_graph=Graph 1"]),
        ("--set=scale=@", "Fifths\n1\n3/2", &[]),
        ("--set=listing=@", "10 SOUND 1,-15,89,2", &["--set=mode=Listing"]),
    ];
    for (flag, text, others) in texts {
        let render = |flag: &str| folder.render(&[&[flag], others].concat());
        let from_file = |text: &str| {
            folder.write("text", text);
            render(&format!("{flag}text"))
        };
        let (clean, fenced) = (from_file(text), format!("Try this:\n```text\n{text}\n```\n"));
        assert!(clean != folder.render(others) && from_file(&fenced) == clean, "{flag}");
        if let Some(flag) = flag.strip_suffix('@') {
            assert!(render(&format!("{flag}{fenced}")) == clean, "{flag}");
        }
    }
    assert_eq!(beebtone(&["table", "`00 01 FF`"]).stdout, "00 01 FF\n");
}

#[test]
fn a_fence_within_a_presets_own_text_is_not_taken_for_markdown() {
    let folder = Folder::with(song(&[60]));
    folder.write("preset", "format = 1\npart1_transpose = 5\nabout = '''\n```\nA\n```\n'''");
    assert_eq!(folder.render(&["--preset=preset"]).between(0.0, 0.2).keys(), [65]);
}
