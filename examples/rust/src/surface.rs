//! Pixels to draw into, and saving them.

use crate::error::{check, Error, Result};
use crate::handle::{c_path, create};
use crate::{sys, Palette};
use std::path::Path;
use std::ptr::null;

/// The layout of a pixel.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[repr(u32)]
pub enum PixelFormat {
    /// One byte: a palette index.
    Indexed = sys::UD_PIXELS_INDEXED,
    /// Four bytes: red, green, blue, alpha.
    Rgba = sys::UD_PIXELS_RGBA,
    /// Four bytes: blue, green, red, alpha.
    Bgra = sys::UD_PIXELS_BGRA,
}

/// Borrowed pixels, row by row with no gaps, that are known to fill their rectangle.
#[derive(Debug)]
pub struct Surface<'a> {
    pixels: &'a mut [u8],
    width: i32,
    height: i32,
    format: PixelFormat,
}

handle!(exclusive Output(ud_output, ud_output_free));
handle!(exclusive PngWriter(ud_png_writer, ud_png_writer_free));

impl<'a> Surface<'a> {
    /// Fails unless `pixels` has exactly the size of the picture.
    pub fn new(pixels: &'a mut [u8], width: i32, height: i32, format: PixelFormat) -> Result<Self> {
        let depth = if format == PixelFormat::Indexed { 1 } else { 4 };
        let size = pixels.len();
        if width < 0 || height < 0 || width as u64 * height as u64 * depth != size as u64 {
            let message = format!("{size} bytes are not {width} x {height} {format:?} pixels");
            return Err(Error::argument(message));
        }
        Ok(Self {
            pixels,
            width,
            height,
            format,
        })
    }

    /// What has been drawn.
    pub fn pixels(&self) -> &[u8] {
        self.pixels
    }

    /// Writes RGBA pixels, or indices with their palette. A failure leaves the path as it was.
    pub fn save_png(&self, path: impl AsRef<Path>, palette: Option<&Palette>) -> Result<()> {
        let path = c_path(path.as_ref())?;
        let options = sized!(
            ud_png_options,
            format: self.format as u32,
            colours: palette.map_or(null(), |it| it.colours().as_ptr().cast()),
            width: self.width,
            height: self.height,
        );
        let rows = self.pixels.as_ptr().cast();
        unsafe {
            let output = Output(create(|out| {
                sys::ud_output_create(null(), path.as_ptr(), 0, out)
            })?);
            let png = create(|png| sys::ud_png_writer_create(output.as_ptr(), &options, png));
            let png = PngWriter(png?);
            check(sys::ud_png_writer_add_rows(
                png.as_ptr(),
                rows,
                0,
                self.height,
            ))?;
            check(sys::ud_output_commit(output.as_ptr()))
        }
    }

    pub(crate) fn raw(&mut self) -> sys::ud_surface {
        sized!(
            ud_surface,
            format: self.format as u32,
            pixels: self.pixels.as_mut_ptr().cast(),
            width: self.width,
            height: self.height,
        )
    }
}
