//! Owner, mode and extended attributes. On Linux an ACL is one of the last.

use std::{
    ffi::OsString,
    fs::{File, Metadata, Permissions},
    io::{self, ErrorKind},
    os::unix::fs::{MetadataExt, PermissionsExt, fchown},
    path::Path,
};

use xattr::{FileExt, XAttrs};

const MODE_BITS: u32 = 0o7777;

/// The kernel derives the first two from the content, so old values would be wrong. The last is the
/// ACL again, as XFS shows it to root.
const DERIVED: [&str; 3] = ["security.ima", "security.evm", "trusted.SGI_ACL_FILE"];

pub(in crate::file) struct Attributes {
    owner: (u32, u32),
    mode: u32,
    extended: Vec<(OsString, Vec<u8>)>,
    #[cfg(target_vendor = "apple")]
    has_acl: bool,
}

impl Attributes {
    pub(in crate::file) fn read(path: &Path, file: &Metadata) -> io::Result<Self> {
        let mut extended = Vec::new();
        for name in names(xattr::list(path))? {
            extended.extend(xattr::get(path, &name)?.map(|value| (name, value)));
        }
        // An ACL can take away the right to write, which setting the others needs.
        extended.sort_by_key(|(name, _)| name.as_encoded_bytes().starts_with(b"system."));
        Ok(Self {
            owner: (file.uid(), file.gid()),
            mode: file.mode() & MODE_BITS,
            extended,
            #[cfg(target_vendor = "apple")]
            has_acl: super::acl::is_present(&super::open_for_reading(path)?),
        })
    }

    /// Gives `file` exactly these attributes, or fails.
    pub(in crate::file) fn apply(&self, file: &File) -> io::Result<()> {
        // Only a save in place keeps the old file's ACL, or its lack of an inherited one.
        #[cfg(target_vendor = "apple")]
        if self.has_acl || super::acl::is_present(file) {
            return Err(ErrorKind::Unsupported.into());
        }
        let now = file.metadata()?;
        if (now.uid(), now.gid()) != self.owner {
            fchown(file, Some(self.owner.0), Some(self.owner.1))?;
        }
        // A new file inherits its directory's default ACL, which the old one may not have had.
        for name in names(file.list_xattr())? {
            if !self.extended.iter().any(|(wanted, _)| *wanted == name) {
                file.remove_xattr(name)?;
            }
        }
        self.reapply_after_write(file)
    }

    /// Writing clears the setuid and setgid bits and file capabilities. This sets what is amiss.
    pub(in crate::file) fn reapply_after_write(&self, file: &File) -> io::Result<()> {
        for (name, value) in &self.extended {
            if file.get_xattr(name)?.as_ref() != Some(value) {
                file.set_xattr(name, value)?;
            }
        }
        let has_mode = || file.metadata().map(|now| now.mode() & MODE_BITS == self.mode);
        if !has_mode()? {
            file.set_permissions(Permissions::from_mode(self.mode))?;
        }
        // Setgid is dropped without an error if we are not in the group.
        if has_mode()? { Ok(()) } else { Err(ErrorKind::PermissionDenied.into()) }
    }
}

/// The attributes to carry over. A file system without any support for them has none.
fn names(list: io::Result<XAttrs>) -> io::Result<Vec<OsString>> {
    match list {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
        list => Ok(list?.filter(|name| !DERIVED.iter().any(|derived| name == derived)).collect()),
    }
}
