//! Drags whose events all arrive in one frame, as they do on a busy machine.

use egui::vec2;

use super::rig::Rig;

#[test]
fn every_kind_of_control_ends_a_quick_drag_where_it_ends_a_slow_one() {
    for (page, name, by) in [
        ("Parts", "Part 1 Detune", vec2(0.0, -60.0)),
        ("Parts", "Mod wheel", vec2(0.0, -28.0)),
        ("Graph", "Point 2", vec2(-40.0, 40.0)),
        ("Table", "Last step", vec2(120.0, 0.0)),
        ("Table", "Steps", vec2(80.0, 0.0)),
    ] {
        let after = |drag: &dyn Fn(&mut Rig, egui::Pos2)| {
            let mut rig = Rig::on_page(page);
            let start = rig.rect_of(name).center();
            drag(&mut rig, start);
            (rig.patch(), rig.numeric_value("Mod wheel"))
        };
        let quick = after(&|rig, start| rig.flick(start, by));
        assert!(quick != after(&|_, _| {}), "{name} did not move");
        assert!(quick == after(&|rig, start| rig.drag_from(start, by)), "{name}");
    }
}
