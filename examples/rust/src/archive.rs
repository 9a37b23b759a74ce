//! Files, and every container of both games.

use crate::error::{check, step, Result};
use crate::handle::{c_path, c_text, create, text};
use crate::sys;
use std::os::raw::c_void;
use std::path::Path;
use std::ptr::null;

handle! {
    /// Bytes to read: a path, memory, or an entry of an archive.
    shared pub File(ud_file, ud_file_free)
}

impl File {
    /// Opens a path. Its bytes are read when they are needed.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        create(|file| unsafe { sys::ud_file_open(null(), path.as_ptr(), file) }).map(Self)
    }

    /// Takes bytes without a copy. They are dropped with the last handle that needs them.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        unsafe extern "C" fn release(owner: *mut c_void) {
            drop(Box::from_raw(owner.cast::<Vec<u8>>()));
        }
        let name = c_text(name)?;
        let (data, size) = (bytes.as_ptr().cast(), bytes.len());
        let owner = Box::into_raw(Box::new(bytes)).cast();
        let name = name.as_ptr();
        create(|file| unsafe {
            sys::ud_file_open_memory(null(), name, data, size, Some(release), owner, file)
        })
        .map(Self)
    }

    /// Reads all of it.
    pub fn read(&self) -> Result<Vec<u8>> {
        let mut bytes = vec![0u8; unsafe { sys::ud_file_size(self.0) }];
        check(unsafe { sys::ud_file_read(self.0, 0, bytes.as_mut_ptr().cast(), bytes.len()) })?;
        Ok(bytes)
    }
}

handle! {
    /// Numbered slots, each empty or holding an entry that may have a name.
    shared pub Archive(ud_archive, ud_archive_free)
}

impl Archive {
    /// Opens an archive of any format, reading only its directory.
    pub fn open(file: &File) -> Result<Self> {
        create(|archive| unsafe { sys::ud_archive_open(file.0, sys::UD_ARCHIVE_DETECT, archive) })
            .map(Self)
    }

    /// Walks the slots that are not empty.
    pub fn entries(&self) -> Result<Entries> {
        create(|iter| unsafe { sys::ud_entry_iter_create(self.0, iter) }).map(Entries)
    }

    /// Finds the slot of a name, in any letter case.
    pub fn find(&self, name: &str) -> Result<u32> {
        let (name, mut index) = (c_text(name)?, 0);
        check(unsafe { sys::ud_archive_find(self.0, name.as_ptr(), &mut index) })?;
        Ok(index)
    }

    /// Opens the content of a slot.
    pub fn open_entry(&self, index: u32) -> Result<File> {
        create(|file| unsafe { sys::ud_archive_open_entry(self.0, index, file) }).map(File)
    }
}

/// A slot that is not empty.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Entry {
    /// Its slot.
    pub index: u32,
    /// Empty where the format has no names. It comes from the file: vet it before use as a path.
    pub name: String,
    /// Bytes of content.
    pub size: usize,
}

handle! {
    /// The entries of an archive. An error belongs to one entry, and the walk goes on after it.
    exclusive pub Entries(ud_entry_iter, ud_entry_iter_free)
}

impl Iterator for Entries {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut raw = sized!(ud_entry);
        let outcome = step(unsafe { sys::ud_entry_iter_next(self.0, &mut raw) })?;
        Some(outcome.map(|()| Entry {
            index: raw.index,
            name: unsafe { text(raw.name) },
            size: raw.size,
        }))
    }
}

/// zlib's CRC-32.
pub fn crc32(bytes: &[u8]) -> u32 {
    unsafe { sys::ud_crc32(0, bytes.as_ptr().cast(), bytes.len()) }
}
