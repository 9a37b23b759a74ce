//! Drawing any rectangle of a map, and picking.

use crate::error::{check, Result};
use crate::handle::create;
use crate::{sys, Map, Object, Palette, Surface};
use std::ptr::null;

/// What a view shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct ViewOptions<'a> {
    /// Leave out what stands this high or higher: roofs off.
    pub cut_z: Option<i32>,
    /// Show animations and cycling colours as they are at this time.
    pub time_ms: Option<u64>,
    /// For colour surfaces. `None` is the game's daylight.
    pub palette: Option<&'a Palette>,
    /// Show eggs, editor items and what is invisible.
    pub show_hidden: bool,
}

handle! {
    /// Draws one map. Keep it from frame to frame, and make one for each thread that draws.
    exclusive pub View(ud_view, ud_view_free)
}

impl View {
    /// Makes a view with the default options.
    pub fn new(map: &Map) -> Result<Self> {
        create(|view| unsafe { sys::ud_view_create(map.as_ptr(), null(), view) }).map(Self)
    }

    /// Replaces all the options. The view keeps the palette alive.
    pub fn set_options(&mut self, options: ViewOptions) -> Result<()> {
        let flag = |wanted: bool, bit: u32| if wanted { bit } else { 0 };
        let raw = sized!(
            ud_view_options,
            flags: flag(options.cut_z.is_some(), sys::UD_VIEW_CUT)
                | flag(options.time_ms.is_some(), sys::UD_VIEW_ANIMATE)
                | flag(options.show_hidden, sys::UD_VIEW_SHOW_HIDDEN),
            cut_z: options.cut_z.unwrap_or(0),
            time_ms: options.time_ms.unwrap_or(0),
            palette: options.palette.map_or(null(), |it| it.as_ptr()),
        );
        check(unsafe { sys::ud_view_set_options(self.0, &raw) })
    }

    /// Draws the map with screen pixel (x, y) at the surface's top-left corner.
    pub fn draw(&mut self, on: &mut Surface, x: i32, y: i32) -> Result<()> {
        check(unsafe { sys::ud_view_draw(self.0, &on.raw(), x, y) })
    }

    /// Finds the frontmost object that paints a screen pixel.
    pub fn pick(&mut self, x: i32, y: i32) -> Result<Option<Object>> {
        let mut raw = sized!(ud_object);
        match unsafe { sys::ud_view_pick(self.0, x, y, &mut raw) } {
            sys::UD_ERROR_NOT_FOUND => Ok(None),
            status => check(status).map(|()| Some(raw.into())),
        }
    }
}
