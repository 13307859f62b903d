#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(state) = serde_json::from_slice(bytes) {
        beebtone::fuzzing::state(state, |saved| {
            serde_json::from_slice(&serde_json::to_vec(saved).unwrap()).unwrap()
        });
    }
});
