use std::fmt;
use std::path::PathBuf;

/// Where the compiler finds a set of tables.
#[derive(Clone)]
pub struct Source {
    pub(super) name: String,
    pub(super) content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    Path(PathBuf),
    Bytes(Vec<u8>),
    Files(Vec<(String, Vec<u8>)>),
    /// A folder that WebAssembly cannot open itself, and that may not fit into its memory.
    #[cfg_attr(not(feature = "compile-wasm"), expect(dead_code))]
    Lent(Vec<LentFile>),
}

#[derive(Clone)]
pub(crate) struct LentFile {
    pub path: String,
    pub size: u64,
    pub number: usize,
    pub read: fn(usize) -> std::io::Result<Vec<u8>>,
}

impl Source {
    /// A file or a folder on disk.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), content: Content::Path(path) }
    }

    /// A file in memory, usually a zip. The name appears in messages.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), content: Content::Bytes(bytes.into()) }
    }

    #[cfg(feature = "compile-wasm")]
    pub(crate) fn lent(name: String, files: Vec<LentFile>) -> Self {
        Self { name, content: Content::Lent(files) }
    }

    /// Files that are each in memory, as one folder.
    #[cfg(feature = "compile-wasm")]
    pub(super) fn joined(name: &str, files: Vec<Self>) -> Self {
        let files = files.into_iter().filter_map(|file| match file.content {
            Content::Bytes(bytes) => Some((file.name, bytes)),
            _ => None,
        });
        Self { name: name.to_owned(), ..Self::files(files) }
    }

    /// Tables in memory, each with its file name.
    pub fn files<N: Into<String>, B: Into<Vec<u8>>>(
        files: impl IntoIterator<Item = (N, B)>,
    ) -> Self {
        let files = files.into_iter().map(|(name, bytes)| (name.into(), bytes.into()));
        Self { name: "feed".to_owned(), content: Content::Files(files.collect()) }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name).finish()
    }
}
