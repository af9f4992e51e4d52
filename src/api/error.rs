use serde::Serialize;

/// Something that a caller supplied cannot be used. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    /// The kind of fault, for programs.
    pub code: ErrorCode,
    /// The fault, for people.
    pub message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ErrorCode {
    /// A file is no GTFS feed, or too little of it is usable.
    BadFeed,
    /// Recorded history cannot be read, or does not belong to the feed.
    BadHistory,
    /// A file is no OpenStreetMap extract, or does not cover the feed.
    BadStreets,
    /// A file is no snapshot, or is cut off or damaged.
    BadSnapshot,
    /// The snapshot was written by a later Surehop.
    NewerSnapshot,
    /// A field of the request is missing, unknown or out of range.
    BadRequest,
    /// A stored profile is damaged, or was written by a later Surehop.
    BadProfile,
    /// No stop has this id, and no stop, street or landmark has this name.
    UnknownPlace,
    /// Places that lie far apart share this name.
    AmbiguousPlace,
}

impl ErrorCode {
    /// An error of this kind.
    pub fn because(self, message: impl Into<String>) -> Error {
        Error { code: self, message: message.into() }
    }
}
