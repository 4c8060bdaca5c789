//! Giving one file the access control list of another.
#![allow(unsafe_code, reason = "the standard library has no ACLs")]

use std::{os::windows::ffi::OsStrExt, path::Path};

use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetFileSecurityW, SE_DACL_PROTECTED, SetFileSecurityW,
    SetSecurityDescriptorControl,
};

/// The list is marked as protected, so that the folder of `to` adds nothing to it. This does nothing on a
/// file system without such lists.
pub(super) fn copy(from: &Path, to: &Path) {
    let [from, to] = [from, to].map(|it| Vec::from_iter(it.as_os_str().encode_wide().chain([0])));
    // A list has at most 64 KiB.
    let (mut room, mut needed) = (vec![0u64; 9 << 10], 0);
    let (size, descriptor) = (size_of_val(&room[..]) as u32, room.as_mut_ptr().cast());
    // SAFETY: the paths end in a zero, and `descriptor` points at `size` aligned bytes. The later calls
    // run only if the first has filled those.
    unsafe {
        if GetFileSecurityW(from.as_ptr(), DACL_SECURITY_INFORMATION, descriptor, size, &mut needed)
            != 0
        {
            SetSecurityDescriptorControl(descriptor, SE_DACL_PROTECTED, SE_DACL_PROTECTED);
            SetFileSecurityW(to.as_ptr(), DACL_SECURITY_INFORMATION, descriptor);
        }
    }
}
