//! What depends on the kind of file system.

use std::{fs::File, io};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FileSystem {
    Ext,
    Xfs,
    /// tmpfs and ramfs.
    Memory,
    /// NFS, CIFS and SMB2.
    Remote,
    Fuse,
    Other,
}

impl FileSystem {
    /// By the numbers of Linux's `statfs`.
    pub(super) fn of(file: &File) -> Option<Self> {
        let number = rustix::fs::fstatfs(file).ok().filter(|_| cfg!(target_os = "linux"))?.f_type;
        Some(match number as u32 {
            0xEF53 => Self::Ext,
            0x5846_5342 => Self::Xfs,
            0x0102_1994 | 0x8584_58F6 => Self::Memory,
            0x6969 | 0xFF53_4D42 | 0xFE53_4D42 => Self::Remote,
            0x6573_5546 => Self::Fuse,
            _ => Self::Other,
        })
    }
}

/// Fails unless there is room to write `new` bytes over the `old` of `file`, and then those again.
///
/// Where blocks are copied on write, as on Btrfs, each of the two takes free space.
pub(in crate::file) fn require_room_to_overwrite(
    file: &File,
    old: u64,
    new: u64,
) -> io::Result<()> {
    let Ok(space) = rustix::fs::fstatvfs(file) else { return Ok(()) };
    let is_ample = space.f_bavail.saturating_mul(space.f_frsize) >= old + new;
    // A system that counts no blocks tells nothing.
    if is_ample || space.f_blocks == 0 || owns_its_blocks(file, old) {
        return Ok(());
    }
    Err(rustix::io::Errno::NOSPC.into())
}

/// Fills the holes in the first `len` bytes and unshares them from any clone, so that overwriting
/// them takes no space. Returns whether it could.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn owns_its_blocks(file: &File, len: u64) -> bool {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{FallocateFlags, fallocate};
        let flags = match FileSystem::of(file) {
            Some(FileSystem::Ext | FileSystem::Memory) => FallocateFlags::KEEP_SIZE,
            Some(FileSystem::Xfs) => FallocateFlags::KEEP_SIZE | FallocateFlags::UNSHARE_RANGE,
            _ => return false,
        };
        len == 0 || fallocate(file, flags, 0, len).is_ok()
    }
    #[cfg(not(target_os = "linux"))]
    false
}
