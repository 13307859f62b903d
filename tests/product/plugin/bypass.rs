//! The host's bypass.

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};

use super::*;
use crate::support::host::clap_id;

#[test]
fn one_parameter_is_flagged_as_the_bypass() {
    let mut host = Host::with(&[]);
    let params: PluginParams = host.instance.plugin_shared_handle().get_extension().unwrap();
    let plugin = host.instance.plugin_handle();
    let flagged = (0..params.count(&plugin)).filter_map(|index| {
        let mut buffer = ParamInfoBuffer::new();
        let info = params.get_info(&plugin, index, &mut buffer).unwrap();
        info.flags.contains(ParamInfoFlags::IS_BYPASS).then_some(info.id)
    });
    assert_eq!(flagged.collect::<Vec<_>>(), [clap_id("bypass")]);
}

#[test]
fn every_output_fades_out_and_back_in_over_20_ms() {
    let [faded, plain] = ["On", "Off"].map(|bypass| {
        let mut host = Host::with(&[]);
        host.separate_outputs().press(&[60]).midi([0x99, 49, 127]).wait_frames(1000);
        host.set("bypass", bypass).wait_frames(2000).set("bypass", "Off").run_all(0.1)
    });
    assert_eq!(plain.iter().filter(|output| !output.is_silent()).count(), 3);
    for (faded, plain) in faded.iter().zip(&plain) {
        for (frame, (faded, plain)) in (1..).zip(faded.right.iter().zip(&plain.right)) {
            let done = |start: i32| (f64::from(frame - start) / 960.0).clamp(0.0, 1.0);
            let gain = 1.0 - done(1000) + done(3000);
            assert_near(f64::from(*faded), f64::from(*plain) * gain, 1e-6);
        }
    }
}

#[test]
fn midi_is_followed_while_it_is_bypassed() {
    let mut host = Host::with(&[]);
    host.press(&[60, 64, 67]).hear();
    assert!(host.set("bypass", "On").lift(&[60, 64]).press(&[72]).hear().is_silent());
    assert_eq!(host.set("bypass", "Off").hear().keys(), [67, 72]);
}

#[test]
fn it_is_saved_with_the_project_and_holds_from_the_first_sample() {
    let mut host = Host::with(&[("bypass", "On")]);
    assert!(host.press(&[60]).run(0.05).is_silent());
    let mut reopened = Host::inactive();
    assert!(reopened.load(&host.save()).activate(48_000.0).press(&[60]).run(0.05).is_silent());
    assert_eq!(reopened.shown("bypass"), "On");
}
