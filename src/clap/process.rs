//! The calls that carry events, and the tail that each block leaves. All of this may run on the
//! audio thread, so it never allocates or locks.

use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};

use super::input_events::InputEvents;
use super::instance::Instance;
use super::output_events::OutputEvents;

/// The tail is infinite while anything sounds or is due to, since a drone or a listing may never
/// end. It is 0 from the block in which the output comes to rest.
pub unsafe extern "C" fn get_tail(plugin: *const clap_plugin) -> u32 {
    // SAFETY: CLAP's rules cover the plugin.
    unsafe { Instance::from_raw(plugin) }.tail.load(Relaxed)
}

pub unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: CLAP's rules cover the plugin and the block. The framework gets that block with only
    // its lists of events replaced.
    let (instance, status, tail) = unsafe {
        let instance = Instance::from_raw(plugin);
        let Some(&block) = block.as_ref() else { return CLAP_PROCESS_ERROR };
        let lists = (block.in_events.as_ref(), block.out_events.as_ref());
        let status =
            with_mended_events(instance, block.frames_count, lists, |in_events, out_events| {
                let block = clap_process { in_events, out_events, ..block };
                call!(instance.framework.plugin.process, plugin, &block)
            });
        (instance, status, call!(instance.framework.tail.get, plugin))
    };
    if instance.tail.swap(tail, Relaxed) != tail {
        instance.host.tail_changed();
    }
    status
}

pub unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: CLAP's rules cover the plugin and the lists.
    unsafe {
        let instance = Instance::from_raw(plugin);
        with_mended_events(instance, 0, (input.as_ref(), output.as_ref()), |input, output| {
            call!(instance.framework.params.flush, plugin, input, output)
        })
    }
}

/// Calls `run` with lists that stand in for the host's, and that last until it returns. A list that
/// the host did not give stays null.
fn with_mended_events<T>(
    instance: &Instance,
    frames: u32,
    (input, output): (Option<&clap_input_events>, Option<&clap_output_events>),
    run: impl FnOnce(*const clap_input_events, *const clap_output_events) -> T,
) -> T {
    let sample_rate = instance.sample_rate.load(Relaxed);
    let input = input.map(|list| InputEvents::new(list, sample_rate, frames));
    let output = output.map(|list| OutputEvents::new(list, &instance.stepped_params));
    let (input, output) = (input.as_ref(), output.as_ref());
    let (raw_input, raw_output) =
        (input.map(InputEvents::as_raw), output.map(OutputEvents::as_raw));
    let result = run(
        raw_input.as_ref().map_or(ptr::null(), ptr::from_ref),
        raw_output.as_ref().map_or(ptr::null(), ptr::from_ref),
    );
    if input.is_some_and(InputEvents::has_moved_a_param)
        || output.is_some_and(OutputEvents::has_moved_a_param)
    {
        instance.host.request_review();
    }
    result
}
