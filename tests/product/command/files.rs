//! The output as a Unix user meets it: modes, links and signals.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Stdio};

use super::*;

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
