use super::*;
use crate::dsp::measure::{FRAMES, Spectrum};

fn spectrum(writes: &[(f64, u8)], sample_rate: f64) -> Spectrum {
    Spectrum::new(&play(Variant::BBC_MICRO, sample_rate, writes, FRAMES + 200), sample_rate)
}

#[test]
fn every_period_has_ideal_harmonics_and_no_alias_above_minus_120_db() {
    for sample_rate in [44_100.0, 48_000.0, 96_000.0] {
        let (mut worst_alias, mut worst_harmonic) = (f64::MIN, 0.0_f64);
        for period in 7..=1023 {
            let hz = 125_000.0 / f64::from(period);
            let spectrum = spectrum(&tone(period), sample_rate);
            worst_alias = worst_alias.max(spectrum.worst_alias_db(hz));
            for harmonic in (1..).step_by(2).map(f64::from).take_while(|n| n * hz <= 18_000.0) {
                let ideal = 20.0 * (0.5 / std::f64::consts::PI / harmonic).log10();
                worst_harmonic =
                    worst_harmonic.max((spectrum.line_db(harmonic * hz) - ideal).abs());
            }
        }
        println!(
            "{sample_rate} Hz: worst alias {worst_alias:.1} dB, harmonics within {worst_harmonic:\
             .3} dB"
        );
        assert!(worst_alias <= -120.0 && worst_harmonic <= 0.2);
    }
}

#[test]
fn volume_steps_are_band_limited() {
    // The attenuator chops a 125 kHz tone into a square wave.
    let half_cycle = 5.137;
    let mut writes = tone(1);
    let volumes = [Attenuation::NONE, Attenuation::OFF].into_iter().cycle();
    writes.extend(
        (0..7000)
            .zip(volumes)
            .map(|(n, volume)| (f64::from(n) * half_cycle, volume.byte(Generator::Tone1))),
    );
    let alias = spectrum(&writes, 44_100.0).worst_alias_db(44_100.0 / (2.0 * half_cycle));
    assert!(alias <= -120.0, "{alias}");
}

#[test]
fn noise_is_band_limited() {
    // Periodic noise on period 2 has lines at multiples of 4,167 Hz, and the seventh would alias.
    let writes = [0xc2, 0x00, 0xe3, 0xf0].map(|byte| (0.0, byte));
    let (spectrum, hz) = (spectrum(&writes, 44_100.0), 62_500.0 / 15.0);
    let alias = spectrum.line_db(44_100.0 - 7.0 * hz) - spectrum.line_db(hz);
    assert!(alias <= -120.0, "{alias}");
}

#[test]
fn a_tone_is_clean_and_at_its_level_from_1_khz_to_768_khz() {
    for sample_rate in [1000.0, 8000.0, 22_050.0, 32_000.0, 192_000.0, 768_000.0] {
        let period = if sample_rate < 100_000.0 { 469 } else { 47 };
        let (spectrum, hz) = (spectrum(&tone(period), sample_rate), 125_000.0 / f64::from(period));
        assert!((spectrum.line_db(hz) + 15.96).abs() < 0.05, "{sample_rate}");
        assert!(spectrum.worst_alias_db(hz) <= -120.0, "{sample_rate}");
    }
}
