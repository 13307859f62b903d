use super::*;
use crate::basic::limits::MAX_LISTING_BYTES;
use crate::text::decode_text;

const PLAIN: &str = "10 ENVELOPE 1,2,1,-1,0,3,3,0,90,-4,0,-10,126,60
20 FOR I=1 TO 3:READ P
30 PRINT \"a:b\":SOUND 1,1,P,4
40 NEXT
50 DATA 53,69,81
";

#[track_caller]
fn assert_plays_as_plain(bytes: impl AsRef<[u8]>) {
    let text = decode(bytes.as_ref()).unwrap();
    assert_eq!(run(&text).error, None, "{text}");
    assert_eq!(changes(&text, 100), changes(PLAIN, 100), "{text}");
}

fn with_each_line(change: impl Fn(&str) -> String) -> String {
    PLAIN.lines().map(|line| change(line) + "\n").collect()
}

fn tokenised(lines: &[(u16, &[u8])]) -> Vec<u8> {
    let records = lines.iter().flat_map(|(number, text)| {
        [&[0x0d], &number.to_be_bytes()[..], &[text.len() as u8 + 4], text].concat()
    });
    records.chain([0x0d, 0xff]).collect()
}

#[test]
fn numbers_prompts_spaces_and_case_make_no_difference() {
    assert!(changes(PLAIN, 100).len() > 25);
    assert_plays_as_plain(with_each_line(|line| line[3..].to_owned()));
    assert_plays_as_plain(with_each_line(|line| format!(">{line}")));
    assert_plays_as_plain(with_each_line(|line| format!("\t  {line} \n")));
    assert_plays_as_plain(PLAIN.replace(' ', ""));
    assert_plays_as_plain(PLAIN.to_lowercase());
    assert_plays_as_plain(PLAIN.to_lowercase().replace(' ', ""));
    assert_plays_as_plain(PLAIN.replace("SOUND", "Sound").replace(',', " , "));
}

#[test]
fn abbreviations_mean_what_they_do_on_the_machine() {
    let pairs = [
        ("ENVELOPE", "ENV."),
        ("FOR", "F."),
        ("READ", "REA."),
        ("PRINT", "P."),
        ("SOUND", "SO."),
        ("NEXT", "N."),
        ("DATA", "D."),
    ];
    let short =
        pairs.iter().fold(PLAIN.to_owned(), |text, (full, short)| text.replace(full, short));
    assert_plays_as_plain(&short);
    assert_plays_as_plain(short.to_lowercase());
}

#[test]
fn typeset_punctuation_is_read_as_plain() {
    for minus in ["- ", "−", "–", "—", "‑"] {
        assert_plays_as_plain(PLAIN.replace('-', minus));
    }
    assert_plays_as_plain(PLAIN.replace(' ', "\u{a0}"));
    assert_plays_as_plain(PLAIN.replace("\"a:b\"", "“a:b”"));
}

#[test]
fn wrapped_lines_are_joined() {
    assert_plays_as_plain(PLAIN.replace(',', ",\n   "));
    assert_plays_as_plain(PLAIN.replace(',', "\n\n,"));
    assert_plays_as_plain(PLAIN.replace("P,4", "\nP,\n2*2").replace("53,", "53,\n"));
    assert_plays_as_plain(PLAIN.replace("a:b", "a\n=b").replace("PRINT ", "PRINT 1;\n"));
}

#[test]
fn in_a_numbered_listing_a_row_that_is_no_statement_continues_the_line_above() {
    assert_eq!(pitches("10 READ\nPP\n20 X=PP+\n2\n30 ~(X)\n40 DATA 5"), [7]);
    assert_eq!(pitches("10 X=1\n20 IF X=2 THEN ~(2)\nELSE ~(3)\n30 X=X\n*4\n40 ~(X)"), [3, 4]);
    assert_eq!(pitches("10 X=1\n20 ~(X)\nX=2\n30 ~(X)\n40 END\nThis program plays."), [1, 2]);
}

#[test]
fn a_word_that_the_screen_has_cut_in_two_is_joined() {
    let listed = format!("{:>40}\ner)\n   30 END", "20 X=1:X=2:X=3:X=4:X=5:PROCplay(numb");
    assert_eq!(pitches(&format!("   10 number=8\n{listed}")), [8]);
}

#[test]
fn a_comma_at_the_end_of_a_line_does_not_swallow_the_next() {
    assert_eq!(pitches("10 PRINT 1,\n20 X=4\n30 REM so,\n40 ~(X)\nPRINT X,\n~(5)"), [4, 5]);
    assert_eq!(pitches("10 print 1,\n20 read x\n30 rem so,\n40 ~(x):data 4"), [4]);
}

#[test]
fn lines_behave_as_if_typed_in() {
    assert_eq!(pitches(">NEW\n30 ~(3)\n10 ~(9)\n20 ~(2)\n10 ~(1)\n20\n>LIST\n>\nRUN"), [1, 3]);
}

#[test]
fn every_line_end_counts_as_one() {
    for end in ["\n", "\r", "\r\n", "\n\r"] {
        assert_eq!(decode_text(format!("a{end}{end}b{end}").as_bytes()), "a\n\nb\n");
        assert_eq!(changes(&PLAIN.replace('\n', end), 100), changes(PLAIN, 100));
    }
}

#[test]
fn every_common_encoding_is_read() {
    let text = PLAIN.replace('-', "−");
    for text in [format!("\u{feff}{text}"), format!("\r\n{text}\x1a\0\0\0\0\0\0"), text] {
        let units = || text.encode_utf16();
        assert_plays_as_plain(&text);
        assert_plays_as_plain(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_plays_as_plain(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    assert_eq!(decode_text(b"caf\xe9 \x96"), "café –");
}

#[test]
fn teletext_bytes_in_strings_and_remarks_are_harmless() {
    for code in 0x80..=0xff {
        let line = [b"1 PRINT\"", &[code][..], b"a\":REM", &[code], b"\n"].concat();
        assert_plays_as_plain([&line, PLAIN.as_bytes()].concat());
    }
}

#[test]
fn a_tokenised_file_is_listed() {
    let bytes = tokenised(&[
        (10, b"\xd1=0:\xe7A%=B%\x80t\x8c\xe5\x8d\x64\x68\x43"),
        (20, b" \xf1\"\x81hi\":\xf2go:\xf4\xd4\x0d!"),
        (1000, b"\xd41,-15,\x91,1"),
    ]);
    let listing = "10 TIME=0:IF A%=B%AND t THEN GOTO 1000\n20 PRINT\" hi\":PROCgo:REMÔ !\n\
        1000 SOUND 1,-15,TIME,1\n";
    assert_eq!(decode(&bytes).unwrap(), listing);
    assert_eq!(decode(&[&bytes[..], &[0; 99]].concat()).unwrap(), listing);
    let cut_short = decode(&bytes[..bytes.len() - 5]).unwrap_err();
    assert_eq!(cut_short.to_string(), "this tokenised BASIC file is damaged or cut short");
}

#[test]
fn binary_and_oversized_files_are_refused() {
    let refusal = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
    let mut noise = [0; 999];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    for bytes in [&noise[..], b"RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0"] {
        assert_eq!(refusal(bytes), "this is binary data, not a BASIC listing");
    }
    assert_eq!(refusal(&vec![b' '; MAX_LISTING_BYTES + 1]), "a listing may be 1024 KB at most");
}

#[test]
fn a_terminals_colour_codes_make_no_difference() {
    let coloured = with_each_line(|line| {
        format!("\x1b[38;5;12m{}\x1b(B\x1b[m\x1b[1;32m{}\x1b[0m\x1b[K", &line[..3], &line[3..])
    });
    assert_plays_as_plain(&coloured);
    assert_eq!(changes(&coloured, 100), changes(PLAIN, 100));
    assert_plays_as_plain(PLAIN.replace("a:b", "\x1b"));
}
