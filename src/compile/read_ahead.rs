//! Unpacks a file on a second core, while the first reads its rows.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

const CHUNK_BYTES: usize = 256 << 10;
const CHUNKS_AHEAD: usize = 8;

pub(super) struct ReadAhead {
    chunk: Cursor<Vec<u8>>,
    chunks: Receiver<Vec<u8>>,
    thread: Option<JoinHandle<io::Result<()>>>,
}

pub(super) struct Pump(SyncSender<Vec<u8>>);

impl ReadAhead {
    /// Reads what `work` gives to its pump. None where there are no threads, as in WebAssembly.
    pub fn start(work: impl FnOnce(Pump) -> io::Result<()> + Send + 'static) -> Option<Self> {
        let (sender, chunks) = sync_channel(CHUNKS_AHEAD);
        let thread = thread::Builder::new().spawn(move || work(Pump(sender))).ok()?;
        Some(Self { chunk: Cursor::default(), chunks, thread: Some(thread) })
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            if let Ok(next) = self.chunks.recv() {
                self.chunk = Cursor::new(next);
            } else if let Some(thread) = self.thread.take() {
                thread.join().map_err(|_| io::Error::other("it cannot be unpacked"))??;
            }
        }
        self.chunk.read(buffer)
    }
}

impl Pump {
    /// Stops early if the [`ReadAhead`] is dropped.
    pub fn drain(self, mut input: impl Read) -> io::Result<()> {
        loop {
            let mut chunk = Vec::with_capacity(CHUNK_BYTES);
            input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
            if chunk.is_empty() || self.0.send(chunk).is_err() {
                return Ok(());
            }
        }
    }
}
