//! What batch runs and the editor share about where their text comes from.

use rotedit::file::Document;

use crate::os;

/// What to tell the user if a save in place of this file was interrupted.
pub fn backup_notice(document: &Document) -> Option<String> {
    let backup = os::show(&document.leftover_backup()?);
    Some(format!(
        "A save was interrupted and the file may be damaged. Its backup, to copy or delete: {backup}"
    ))
}

/// What to tell the user if the file has no lines to move.
pub fn binary_notice(document: &Document) -> Option<String> {
    document.binary_format().map(|format| match format {
        "UTF-32" => {
            "this is UTF-32, which an edit would ruin: convert it first, as with iconv".into()
        }
        "binary" | "PNG" | "JPEG" | "PDF" | "ELF" | "WebAssembly" | "SQLite" => {
            format!("this is {format} data, which an edit would ruin")
        }
        _ => format!("this is {format} data, which an edit would ruin: unpack it first"),
    })
}
