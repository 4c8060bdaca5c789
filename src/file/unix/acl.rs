//! Whether a file has an ACL on macOS, where that is no extended attribute. Neither the standard
//! library nor `libc` has these calls.
#![allow(unsafe_code)]

use std::{
    ffi::{c_int, c_void},
    fs::File,
    os::fd::AsRawFd,
};

const ACL_TYPE_EXTENDED: c_int = 0x100;

unsafe extern "C" {
    fn acl_get_fd_np(file: c_int, kind: c_int) -> *mut c_void;
    fn acl_free(acl: *mut c_void) -> c_int;
}

pub(super) fn is_present(file: &File) -> bool {
    // SAFETY: the descriptor is open. The result is null, or ours to free, which is done once.
    unsafe {
        let acl = acl_get_fd_np(file.as_raw_fd(), ACL_TYPE_EXTENDED);
        if !acl.is_null() {
            acl_free(acl);
        }
        !acl.is_null()
    }
}
