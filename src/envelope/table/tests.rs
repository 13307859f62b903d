use super::*;

fn table(text: &str) -> Table {
    text.parse().unwrap()
}

#[test]
fn every_spelling_reads_as_the_same_table() {
    let spellings = [
        "0x03,0xFE,0x12,0xfd,0x0A,0xFF",
        "3 fe 12 fd a",
        "\u{feff}$03\t&FE\r\n12;FD;0A;",
        "static const u8 pluck[6] = { /* in */ 0x03, EEF_LOOP_START, 0x12, // held\r eef_loop_end,\n 0x0A, EEF_END, };",
        "F0 00 22 77 06 00 03 0F 0E 01 02 0F 0D 00 0A F7",
    ];
    for spelling in spellings {
        assert_eq!(table(spelling).to_string(), "03 FE 12 FD 0A FF", "{spelling}");
    }
}

#[test]
fn sysex_is_the_prefix_and_nibble_pairs() {
    let message = [0xf0, 0x00, 0x22, 0x77, 0x06, 0x0f, 0x0e, 0x00, 0x00, 0x01, 0x02, 0xf7];
    assert_eq!(table("FE 00 12 FF").to_sysex(), message);
    assert_eq!(Table::from_sysex(&message[1..11]), Ok(table("FE 00 12 FF")));
    let as_published = [0x00, 0x22, 0x77, 0x06, 0x0f, 0x0e, 0x00, 0x01, 0x02];
    assert_eq!(Table::from_sysex(&as_published), Ok(table("FE 00 12 FF")));
    let closed = [&message[..11], &[0x0f, 0x0f]].concat();
    assert_eq!(Table::from_sysex(&closed), Ok(table("FE 00 12 FF")));
}

#[test]
fn a_faulty_table_is_refused_with_the_reason() {
    let faults: [(&[u8], _); 5] = [
        (&[], TableError::Empty),
        (&[0, 0xfe, 0xff], TableError::EmptyLoop),
        (&[0xfe, 0xfd, 0], TableError::EmptyLoop),
        (&[0, 0xfd], TableError::LoopEndWithoutStart),
        (&[0; 257], TableError::TooLong),
    ];
    for (bytes, error) in faults {
        assert_eq!(Table::from_bytes(bytes), Err(error));
    }
    assert_eq!(Table::from_sysex(&[0, 0x22, 0x77, 6, 0, 1, 2]), Err(TableError::OddNibbleCount));
    assert_eq!(Table::from_sysex(&[0, 0x22, 0x77, 6, 0, 16]), Err(TableError::NibbleTooLarge(16)));
    assert!("00 1G".parse::<Table>().unwrap_err().to_string().contains("\"1G\""));
}

/// Returns the bytes that a note plays, if its key is released after `held` steps.
fn played(text: &str, held: usize) -> Vec<u8> {
    let (mut player, mut steps) = (TablePlayer::new(table(text)), Vec::new());
    while let Some(step) = player.step() {
        steps.push(step.0);
        if steps.len() == held {
            player.release();
        }
        player.tick();
    }
    steps
}

#[test]
fn odd_tables_play_as_in_the_mega_drive_midi_interface() {
    assert_eq!(played("00 FF 01", 9), [0]);
    assert_eq!(played("F3 00", 9), [3, 0]);
    assert_eq!(played("FF", 9), [15]);
    assert_eq!(played("FE 00 FE 01", 4), [0, 1, 1, 1]);
    assert_eq!(played("02 FE 00 00 FE 01 FD 05", 1), [2]);
    assert_eq!(played("02 FE 00 00 FE 01 FD 05", 2), [2, 0, 0, 1, 5]);
    assert_eq!(played("FE 00 FD 01 FE 02 FD 03", 2), [0, 0, 1, 2, 3]);
}

#[test]
fn the_longest_table_survives_sysex() {
    let longest = Table::from_steps(&[Step(0x12); MAX_STEPS], Some(3..200)).unwrap();
    assert_eq!(Table::from_sysex(&longest.to_sysex()), Ok(longest));
}

#[test]
fn any_bytes_are_refused_or_survive_both_forms_and_end_after_key_up() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut accepted = 0;
    for _ in 0..5000 {
        let length = random.usize(..12);
        let bytes: Vec<u8> = (0..length)
            .map(|_| if random.u8(..4) == 0 { random.u8(0xfd..) } else { random.u8(..) })
            .collect();
        let _ = (Table::from_sysex(&bytes), String::from_utf8_lossy(&bytes).parse::<Table>());
        let Ok(table) = Table::from_bytes(&bytes) else {
            continue;
        };
        accepted += 1;
        assert_eq!(table.to_string().parse(), Ok(table));
        assert_eq!(Table::from_sysex(&table.to_sysex()), Ok(table));
        let mut player = TablePlayer::new(table);
        for _ in 0..random.usize(..30) {
            player.tick();
        }
        player.release();
        for _ in 0..length {
            player.tick();
        }
        assert_eq!(player.step(), None);
    }
    assert!(accepted > 1000);
}
