//! Under `--diff` or `--check`, the files that `send` would have changed so far. A later file sees them as it
//! would under `-i`, so they are printed at the end.

use std::{collections::HashMap, path::Path};

use rotedit::{Revision, file::Document};

use crate::os::{self, FileId};

#[derive(Default)]
pub struct Pending {
    /// In the order of their first changes. One that is lent is `None`.
    documents: Vec<Option<Document>>,
    /// The index of each, and its revision when it came back last.
    places: HashMap<FileId, (usize, Revision)>,
}

impl Pending {
    /// Takes out the file at `path`, if it is here. A copy would cost its whole size for each file that is sent to it.
    pub fn lend(&mut self, path: &Path) -> Option<Document> {
        self.documents[self.places.get(&os::file_id(path))?.0].take()
    }

    /// Keeps `document` with its changes.
    pub fn keep(&mut self, document: Document) {
        let Some(id) = document.path().map(os::file_id) else { return };
        let index = self.places.get(&id).map_or(self.documents.len(), |it| it.0);
        self.places.insert(id, (index, document.buffer().revision()));
        self.documents.resize_with(self.documents.len().max(index + 1), || None);
        self.documents[index] = Some(document);
    }

    /// Takes back `document` as it was lent, since the commands have failed.
    pub fn restore(&mut self, mut document: Document) {
        let place = document.path().and_then(|it| self.places.get(&os::file_id(it)));
        let Some(&(index, revision)) = place else { return };
        while document.buffer().revision() != revision && document.buffer_mut().undo() {}
        self.documents[index] = Some(document);
    }

    pub fn into_documents(self) -> impl Iterator<Item = Document> {
        self.documents.into_iter().flatten()
    }
}
