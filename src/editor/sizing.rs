//! The window's size and zoom.
//!
//! The layout is measured in points, and the project saves its size in points. A point takes
//! `zoom × display scale` pixels, so the window grows with the zoom and the layout does not change.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use atomic_float::AtomicF32;
use egui::Vec2;
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, PhysicalSize};

use super::layout::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use super::preferences::Preferences;
use crate::plugin::{Shared, Zoom};

pub struct Sizing {
    shared: Arc<Shared>,
    preferences: Preferences,
    /// The pixels to a point at a zoom of 100%, as the system or the host gives it.
    display_scale: AtomicF32,
    /// The zooms to fall back on. They are looked up when a window first needs them, because a host
    /// may make the plugin on its audio thread.
    preferred_zoom: OnceLock<Option<Zoom>>,
    screen_zoom: OnceLock<Option<Zoom>>,
}

impl Sizing {
    pub fn new(shared: Arc<Shared>, preferences: Preferences) -> Self {
        Self {
            shared,
            preferences,
            display_scale: AtomicF32::new(1.0),
            preferred_zoom: OnceLock::new(),
            screen_zoom: OnceLock::new(),
        }
    }

    pub fn set_display_scale(&self, scale: f64) {
        self.display_scale.store(scale as f32, Relaxed);
    }

    pub fn zoom(&self) -> Zoom {
        self.settled_zoom().or_else(|| self.zoom_for_screen()).unwrap_or(Zoom::NORMAL)
    }

    /// Returns the project's zoom, or else the one that the user last chose.
    fn settled_zoom(&self) -> Option<Zoom> {
        let saved = *self.shared.editor_zoom.lock();
        // A project with a size but no zoom is older than the zoom, so it was sized at 100%.
        let was_sized = self.shared.editor_size.lock().is_some();
        saved
            .or(was_sized.then_some(Zoom::NORMAL))
            .or_else(|| *self.preferred_zoom.get_or_init(|| self.preferences.zoom()))
    }

    /// A host may give its scale after the window has opened, and the screen's zoom then gives way.
    fn zoom_for_screen(&self) -> Option<Zoom> {
        if self.display_scale.load(Relaxed) > 1.0 {
            return None;
        }
        *self.screen_zoom.get_or_init(|| {
            cfg_select! {
                target_os = "linux" => super::screen::suitable_zoom(),
                _ => None,
            }
        })
    }

    /// Makes the user's last choice of zoom part of the project, which then opens the same way
    /// whatever is chosen later.
    pub fn save_preferred_zoom(&self) {
        if let Some(zoom) = self.settled_zoom() {
            self.shared.editor_zoom.lock().get_or_insert(zoom);
        }
    }

    pub fn points(&self) -> Vec2 {
        let saved = *self.shared.editor_size.lock();
        let size = saved.map_or(DEFAULT_SIZE, |size| size.map(|points| points as f32).into());
        size.clamp(MIN_SIZE, MAX_SIZE)
    }

    pub fn pixels(&self) -> PhysicalSize<u32> {
        self.zoomed_size().to_physical(self.display_scale.load(Relaxed).into())
    }

    /// Returns the size in the host's units, which are points on macOS and pixels elsewhere.
    pub fn native_size(&self) -> NativeSize<u32> {
        NativeSize::from_size(self.zoomed_size().into(), self.display_scale.load(Relaxed).into())
    }

    fn zoomed_size(&self) -> LogicalSize<f32> {
        logical(self.points() * self.zoom().factor())
    }

    /// Saves the window's new size in the project, along with the zoom that it was measured at.
    pub fn save_size(&self, pixels: PhysicalSize<u32>) {
        // A window that has only followed the zoom keeps its size in points, free of rounding.
        if pixels == self.pixels() {
            return;
        }
        let zoom = self.zoom();
        let pixels_per_point = self.display_scale.load(Relaxed) * zoom.factor();
        *self.shared.editor_zoom.lock() = Some(zoom);
        *self.shared.editor_size.lock() =
            Some(pixels.to_logical::<u32>(pixels_per_point.into()).into());
    }

    /// Returns the limits on the window's size at the present zoom.
    pub fn limits(&self) -> ResizeHint {
        let zoom = self.zoom();
        limits_between(zoom, zoom)
    }
}

/// Returns limits that allow the smallest layout at one zoom, and the largest at another.
pub fn limits_between(least: Zoom, most: Zoom) -> ResizeHint {
    let (min, max) = (MIN_SIZE * least.factor(), MAX_SIZE * most.factor());
    ResizeHint::RESIZABLE.with_min_max_logical_size(Some(logical(min)), Some(logical(max)))
}

pub fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

#[cfg(test)]
mod tests {
    use nice_plug::prelude::Params;
    use tempfile::TempDir;

    use super::*;

    /// Returns the sizing of a project with these fields, on a screen that suits a zoom of 200%.
    fn on_a_dense_screen(folder: &TempDir, fields: &[(&str, &str)]) -> Sizing {
        let (shared, _) = Shared::new();
        shared.deserialize_fields(&fields.iter().map(|&(id, it)| (id.into(), it.into())).collect());
        let sizing = Sizing::new(shared, Preferences::in_folder(folder.path()));
        sizing.screen_zoom.set(Some(Zoom::MAX)).unwrap();
        sizing
    }

    fn saved(sizing: &Sizing, field: &str) -> Option<String> {
        sizing.shared.serialize_fields().remove(field)
    }

    #[test]
    fn the_projects_zoom_comes_before_the_users_and_that_before_the_screens() {
        let folder = TempDir::new().unwrap();
        let width = |fields: &[_]| on_a_dense_screen(&folder, fields).pixels().width;
        assert_eq!(width(&[]), 2000);
        Preferences::in_folder(folder.path()).set_zoom(Zoom::MIN).unwrap();
        assert_eq!(width(&[]), 750);
        assert_eq!(width(&[("editor_zoom", "150")]), 1500);
        for damaged in ["", "0", "201", "-100", "NaN"] {
            assert_eq!(width(&[("editor_zoom", damaged)]), 750);
        }
    }

    #[test]
    fn a_project_that_was_sized_before_there_was_a_zoom_keeps_its_size() {
        let folder = TempDir::new().unwrap();
        Preferences::in_folder(folder.path()).set_zoom(Zoom::MAX).unwrap();
        let sizing = on_a_dense_screen(&folder, &[("editor_size", "1800x1200")]);
        assert_eq!(sizing.pixels(), PhysicalSize::new(1800, 1200));
    }

    #[test]
    fn the_screens_zoom_gives_way_to_a_scale_that_comes_late() {
        let sizing = on_a_dense_screen(&TempDir::new().unwrap(), &[]);
        sizing.save_preferred_zoom();
        sizing.save_size(PhysicalSize::new(2000, 1360));
        sizing.set_display_scale(2.0);
        assert_eq!((sizing.zoom(), sizing.pixels().width), (Zoom::NORMAL, 2000));
    }

    #[test]
    fn a_resized_window_is_saved_in_points_with_its_zoom() {
        let sizing = on_a_dense_screen(&TempDir::new().unwrap(), &[]);
        sizing.save_size(PhysicalSize::new(2200, 1400));
        assert_eq!(saved(&sizing, "editor_size").unwrap(), "1100x700");
        assert_eq!(saved(&sizing, "editor_zoom").unwrap(), "200");
    }

    #[test]
    fn zooming_does_not_round_the_saved_size() {
        let fields = [("editor_size", "922x630"), ("editor_zoom", "75")];
        let sizing = on_a_dense_screen(&TempDir::new().unwrap(), &fields);
        sizing.save_size(sizing.pixels());
        assert_eq!(saved(&sizing, "editor_size").unwrap(), "922x630");
    }
}
