//! The output as a Unix user meets it: modes, links and signals.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Stdio};

use super::errors::assert_refused;
use super::*;
use crate::support::images::{program, side, zip_of};

/// Runs a render of `input` in a shell, after another command.
fn start(folder: &Folder, before: &str, flags: &str) -> Child {
    let script = format!("{before}; exec \"$0\" render input -o out.wav {flags}");
    let mut shell = Command::new("sh");
    shell.current_dir(&folder.0).args(["-c", &script, &command_path()]);
    shell.stderr(Stdio::piped()).spawn().unwrap()
}

/// Sends a signal once the render has made its temporary file.
fn signal(folder: &Folder, child: &mut Child, name: &str) {
    while fs::read_dir(folder.path("")).unwrap().count() == 1 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn an_interrupt_leaves_no_file_behind() {
    for name in ["INT", "TERM"] {
        let folder = Folder::with("SOUND 0,-15,4,-1");
        let mut child = start(&folder, "true", "--seconds 9000");
        signal(&folder, &mut child, name);
        let output = child.wait_with_output().unwrap();
        assert!(!output.status.success() && output.stderr.starts_with(b"error: interrupted"));
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
fn a_hang_up_that_nohup_ignores_does_not_stop_a_render() {
    let folder = Folder::with("SOUND 0,-15,4,-1");
    let mut child = start(&folder, "trap '' HUP", "--seconds 300 --rate 8000");
    signal(&folder, &mut child, "HUP");
    assert!(child.wait().unwrap().success());
    assert_eq!(hound::WavReader::open(folder.path("out.wav")).unwrap().duration(), 300 * 8000);
}

#[test]
fn a_new_file_takes_the_umask_and_a_replaced_one_keeps_its_mode() {
    let folder = Folder::with(song(&[60]));
    let mode_after_render = || {
        assert!(start(&folder, "umask 027", "").wait().unwrap().success());
        fs::metadata(folder.path("out.wav")).unwrap().permissions().mode() & 0o777
    };
    assert_eq!(mode_after_render(), 0o640);
    fs::set_permissions(folder.path("out.wav"), fs::Permissions::from_mode(0o666)).unwrap();
    assert_eq!(mode_after_render(), 0o666);
}

#[test]
fn a_link_is_written_through_even_if_it_dangles() {
    let folder = Folder::with(song(&[60]));
    fs::create_dir(folder.path("far")).unwrap();
    symlink("far/next.wav", folder.path("out.wav")).unwrap();
    symlink("real.wav", folder.path("far/next.wav")).unwrap();
    for _ in 0..2 {
        assert!(folder.render(&[]) == folder.wav("far/real.wav"));
        assert!(folder.path("out.wav").is_symlink() && folder.path("far/next.wav").is_symlink());
    }
    symlink("circle.wav", folder.path("circle.wav")).unwrap();
    assert!(
        folder.run(&["render", "input", "-o", "circle.wav"]).stderr.contains("links form a loop")
    );
}

#[test]
fn a_piece_that_fits_in_a_wav_is_not_refused() {
    // 650 seconds, where the limit is 699. It is stopped once it has begun.
    let track = vec![note(0, 0, 60, 127), note(130_000, 0, 60, 0)];
    let folder = Folder::with(midi_file(Format::SingleTrack, METRICAL, vec![track]));
    let mut child = start(&folder, "true", "--rate 768000 --bits 32");
    signal(&folder, &mut child, "TERM");
    assert!(child.wait_with_output().unwrap().stderr.starts_with(b"error: interrupted"));
}

#[test]
fn no_file_that_a_flag_reads_can_be_an_output_by_any_of_its_names() {
    let disc = side(&[("$.Tune", program(&["SOUND 1,-15,53,2"]))]);
    let zip = zip_of(&[("a.scl", b"Fifths\n1\n3/2")]);
    let flags: [(&str, &[u8]); 9] = [
        ("--set=listing=@mine.ssd", &disc),
        ("--set=scale=@mine.ssd", &zip),
        ("--set=scale=@mine.ssd/a.scl", &zip),
        ("--set=gain=@mine.ssd", b"0"),
        ("--set=part1_notes=@mine.ssd", b"0 4"),
        ("--set=graph1=@mine.ssd", b"(0,1s) (255,0)"),
        ("--envelope=@mine.ssd", b"ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-9,126,126"),
        ("--preset=mine.ssd", b"format = 1"),
        ("--instrument=mine.ssd", b"FINS\xc8\0\0\0"),
    ];
    let folder = Folder::with(song(&[60]));
    folder.write("mine.ssd", "");
    fs::create_dir(folder.path("far")).unwrap();
    fs::hard_link(folder.path("mine.ssd"), folder.path("hard.vgm")).unwrap();
    symlink("mine.ssd", folder.path("out-2.wav")).unwrap();
    for (flag, bytes) in flags {
        folder.write("mine.ssd", bytes);
        for output in [&["mine.ssd"][..], &["far/../hard.vgm"], &["out.wav", "--stems"]] {
            let arguments = [&["input", flag, "-o"], output].concat();
            assert_refused(&folder, &arguments, "it is the input file mine.ssd");
            assert!(folder.read("mine.ssd") == bytes);
        }
    }
}

#[test]
fn a_table_cannot_replace_the_file_that_it_came_from() {
    let folder = Folder::new();
    folder.write("a.syx", "00 04 FF");
    assert!(folder.run(&["table", "a.syx", "-o", "./a.syx"]).stderr.contains("it is the input"));
    assert_eq!(folder.read("a.syx"), b"00 04 FF");
}

#[test]
fn standard_output_cannot_be_added_to_the_input() {
    let folder = Folder::with(song(&[60]));
    let input = fs::File::options().append(true).open(folder.path("input")).unwrap();
    let mut command = Command::new(command_path());
    command.current_dir(&folder.0).args(["render", "input", "-o", "-"]).stdout(input);
    assert!(!command.output().unwrap().status.success());
    assert_eq!(folder.read("input"), song(&[60]));
}

/// Runs the command for a user who has one preset, and returns all that it prints.
#[cfg(target_os = "linux")]
fn run_with_preset(folder: &Folder, name: &str, arguments: &[&str]) -> String {
    fs::create_dir_all(folder.path("Beebtone/presets")).unwrap();
    folder.write(&format!("Beebtone/presets/{name}.toml"), "format = 1");
    let mut command = Command::new(command_path());
    command.current_dir(&folder.0).env("XDG_DATA_HOME", folder.path("")).args(arguments);
    let output = command.output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_preset_that_is_found_by_its_name_cannot_be_the_output() {
    let folder = Folder::with(song(&[60]));
    symlink("Beebtone/presets/Mine.toml", folder.path("out.wav")).unwrap();
    let said = run_with_preset(&folder, "Mine", &["render", "input", "-oout.wav", "--preset=mine"]);
    assert!(said.contains("it is the input"), "{said}");
    assert_eq!(folder.read("out.wav"), b"format = 1");
}

#[test]
fn stems_with_long_names_are_all_written_or_none_is() {
    let folder = Folder::with(song(&[60]));
    // A name can have 255 bytes, and the longest stem's has 6 more than the mix's.
    let [longest, too_long] = [245, 246].map(|length| "a".repeat(length) + ".wav");
    assert_refused(&folder, &["input", "--stems", "-o", &too_long], "-noise.wav: File name too");
    folder.render_to(&longest, &["--stems"]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2 + 5);
}

#[test]
fn replacing_a_disc_names_its_files_unless_it_was_only_a_render() {
    let (folder, tune) = (Folder::with(song(&[60])), program(&["SOUND 1,-15,53,2"]));
    folder.write("out.ssd", side(&[("$.TUNE", tune.clone()), ("G.Game", tune)]));
    let warning = folder.render_to("out.ssd", &[]);
    assert_eq!(warning, "warning: out.ssd has been replaced, and it held $.TUNE, G.Game\n");
    assert_eq!(folder.render_to("out.ssd", &[]), "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_presets_name_is_listed_as_one_line_of_text() {
    let said = run_with_preset(&Folder::new(), "Two\nlines\x1b[31m", &["presets"]);
    assert_eq!(said.lines().last(), Some("Two lines [31m"));
}

#[test]
fn an_endless_file_is_refused_with_the_limit_that_the_manual_gives() {
    let folder = Folder::with(song(&[60]));
    for (flag, mebibytes) in [("--preset=", 4), ("--instrument=", 16), ("--set=scale=@", 1)] {
        let arguments = ["input", "-o", "out.wav", &format!("{flag}/dev/zero")];
        assert_refused(&folder, &arguments, &format!("the limit of {mebibytes} MiB"));
    }
}
