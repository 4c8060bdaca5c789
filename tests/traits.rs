//! The traits that users may rely on. Losing one stops this from compiling.

use std::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
};

use rotedit::{
    Block, Line, LineBuffer, LineEnding, Lines, Position, Revision, Strategy,
    file::{self, Abandoned, Document, Encoding, OpenOptions, Recovery, SaveOptions},
    rotate::{ParseStrategyError, Step},
};

fn shared<T: Send + Sync + Debug>() {}
fn value<T: Send + Sync + Debug + Clone + Default + Eq>() {}
fn key<T: Send + Sync + Debug + Copy + Eq + Hash>() {}
fn shown<T: Display + Default>() {}
fn error<T: Send + Sync + Error + 'static>() {}

const _: &[fn()] = &[
    value::<LineBuffer>,
    value::<Block>,
    value::<Line>,
    key::<Position>,
    key::<Revision>,
    key::<LineEnding>,
    key::<Strategy>,
    key::<Step>,
    key::<Encoding>,
    shown::<LineBuffer>,
    shown::<Line>,
    shown::<Position>,
    shown::<LineEnding>,
    shown::<Strategy>,
    shown::<Encoding>,
    shared::<Lines>,
    shared::<Document>,
    shared::<OpenOptions>,
    shared::<SaveOptions>,
    shared::<Recovery>,
    shared::<Abandoned>,
    error::<rotedit::Error>,
    error::<ParseStrategyError>,
    error::<file::Error>,
    error::<file::ParseEncodingError>,
];
