//! The calls that the standard library lacks. They are declared here, so that the library needs no crate
//! for them.
#![allow(unsafe_code)]

use std::{
    ffi::c_void,
    fs::File,
    io,
    os::windows::{ffi::OsStrExt, io::AsRawHandle},
    path::{Path, PathBuf},
    ptr,
};

/// `BY_HANDLE_FILE_INFORMATION` is 13 such words.
type Information = [u32; 13];
const NUMBER_OF_LINKS: usize = 10;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetFileInformationByHandle(file: *mut c_void, information: *mut Information) -> i32;
    fn SetFileAttributesW(path: *const u16, attributes: u32) -> i32;
    fn ReplaceFileW(
        replaced: *const u16,
        replacement: *const u16,
        backup: *const u16,
        flags: u32,
        exclude: *mut c_void,
        reserved: *mut c_void,
    ) -> i32;
}

#[cfg(test)]
thread_local! {
    /// The name of a function here, and the error code that its next call is to fail with.
    pub(super) static FAULT: std::cell::Cell<Option<(&'static str, i32)>> = const { std::cell::Cell::new(None) };
}

#[cfg(test)]
fn inject_fault(call: &str) -> io::Result<()> {
    let Some((_, code)) = FAULT.get().filter(|fault| fault.0 == call) else { return Ok(()) };
    FAULT.set(None);
    Err(io::Error::from_raw_os_error(code))
}

pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    #[cfg(test)]
    inject_fault("resolve")?;
    path.canonicalize()
}

fn wide(path: &Path) -> Vec<u16> {
    path.as_os_str().encode_wide().chain([0]).collect()
}

fn outcome(result: i32) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

pub(super) fn number_of_links(file: &File) -> io::Result<u32> {
    let mut information = Information::default();
    // SAFETY: the handle is open, and the array has the size and the alignment of the struct.
    outcome(unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut information) })?;
    Ok(information[NUMBER_OF_LINKS])
}

pub(super) fn set_attributes(path: &Path, attributes: u32) -> io::Result<()> {
    let path = wide(path);
    // SAFETY: the path ends in a zero, and outlives the call.
    outcome(unsafe { SetFileAttributesW(path.as_ptr(), attributes) })
}

/// No flag is given, so the call fails rather than lose an ACL.
pub(super) fn replace(target: &Path, new: &Path, backup: &Path) -> io::Result<()> {
    #[cfg(test)]
    inject_fault("replace")?;
    let [target, new, backup] = [target, new, backup].map(wide);
    let none = ptr::null_mut();
    // SAFETY: the paths end in a zero and outlive the call, and the last two arguments must be null.
    outcome(unsafe { ReplaceFileW(target.as_ptr(), new.as_ptr(), backup.as_ptr(), 0, none, none) })
}
