//! What the host is told about the present sound: the names of its keys, and its number of voices.

use clap_sys::ext::note_name::{clap_note_name, clap_plugin_note_name};
use clap_sys::ext::voice_info::{
    CLAP_VOICE_INFO_SUPPORTS_OVERLAPPING_NOTES, clap_plugin_voice_info, clap_voice_info,
};
use clap_sys::plugin::clap_plugin;

use super::host::Host;
use super::instance::Instance;
use super::strings;
use crate::plugin::Shared;
use crate::settings::Setup;
use crate::synth::{KeyName, MAX_KEYS, key_names, polyphony};

pub static NOTE_NAME: clap_plugin_note_name =
    clap_plugin_note_name { count: Some(count_note_names), get: Some(get_note_name) };

pub static VOICE_INFO: clap_plugin_voice_info =
    clap_plugin_voice_info { get: Some(get_voice_info) };

#[derive(Clone)]
pub struct Description {
    key_names: Vec<KeyName>,
    voice_count: u8,
}

impl Description {
    /// Describes the sound as it is now. It locks and allocates, so the audio thread must not call
    /// it.
    pub fn of(shared: &Shared) -> Self {
        let Setup { patch, band, .. } = &shared.setup();
        Self { key_names: key_names(patch, band), voice_count: polyphony(patch, band) }
    }

    pub fn report_changes(&self, old: &Self, host: &Host) {
        if self.key_names != old.key_names {
            host.note_names_changed();
        }
        if self.voice_count != old.voice_count {
            host.voice_info_changed();
        }
    }
}

unsafe extern "C" fn count_note_names(plugin: *const clap_plugin) -> u32 {
    // SAFETY: CLAP's rules cover the plugin.
    let instance = unsafe { Instance::from_raw(plugin) };
    let mut names = instance.counted_names.lock();
    *names = Description::of(&instance.shared).key_names;
    names.len() as u32
}

unsafe extern "C" fn get_note_name(
    plugin: *const clap_plugin,
    index: u32,
    result: *mut clap_note_name,
) -> bool {
    // SAFETY: CLAP's rules cover the plugin.
    let names = unsafe { Instance::from_raw(plugin) }.counted_names.lock();
    let Some(&KeyName { channel, key, name }) = names.get(index as usize) else {
        return false;
    };
    let channel = channel.map_or(-1, |channel| channel.number().into());
    let name = clap_note_name { name: strings::fixed(name), port: 0, key: key.into(), channel };
    // SAFETY: CLAP's rules cover the place for the result.
    unsafe { result.write(name) };
    true
}

unsafe extern "C" fn get_voice_info(
    plugin: *const clap_plugin,
    result: *mut clap_voice_info,
) -> bool {
    // SAFETY: CLAP's rules cover the plugin and the place for the result.
    unsafe {
        result.write(clap_voice_info {
            voice_count: Description::of(&Instance::from_raw(plugin).shared).voice_count.into(),
            // A held key stays open as a note even while it has no channel of a chip.
            voice_capacity: MAX_KEYS as u32,
            flags: CLAP_VOICE_INFO_SUPPORTS_OVERLAPPING_NOTES,
        });
    }
    true
}
