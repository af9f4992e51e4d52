use std::cell::{Cell, RefCell};
use std::io::{self, Read};

/// How far the compiler has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The file being read, or the work being done.
    pub step: &'a str,
    /// Bytes read.
    pub done: u64,
    /// Bytes to read in all.
    pub total: u64,
}

pub(super) type Listener = Box<dyn FnMut(Progress)>;

#[derive(Default)]
pub(crate) struct Meter {
    listener: Option<RefCell<Listener>>,
    done: Cell<u64>,
    total: Cell<u64>,
}

impl Meter {
    pub(super) fn new(listener: Option<Listener>) -> Self {
        Self { listener: listener.map(RefCell::new), ..Self::default() }
    }

    pub fn expect(&self, bytes: u64) {
        self.total.set(self.total.get().saturating_add(bytes));
    }

    pub fn advance(&self, step: &str, bytes: u64) {
        self.done.set((self.done.get() + bytes).min(self.total.get()));
        if let Some(listener) = &self.listener {
            listener.borrow_mut()(Progress {
                step,
                done: self.done.get(),
                total: self.total.get(),
            });
        }
    }
}

/// A file that tells the meter how much of it has been read.
pub(super) struct Metered<'a, R> {
    pub inner: R,
    pub name: String,
    pub meter: &'a Meter,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.meter.advance(&self.name, count as u64);
        Ok(count)
    }
}
