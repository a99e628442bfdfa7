use std::cell::RefCell;

use foldhash::HashMap;

/// What was made of the cells already met: titles, hours and prices come back on row after row.
pub(super) struct CellCache<T>(RefCell<HashMap<String, T>>);

const ENTRIES: usize = 20_000;
const CELL_BYTES: usize = 300;

impl<T> Default for CellCache<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: Clone> CellCache<T> {
    pub(super) fn get_or_read(&self, cell: &str, read: impl FnOnce(&str) -> T) -> T {
        self.get(cell).unwrap_or_else(|| {
            let value = read(cell);
            self.keep(cell, value.clone());
            value
        })
    }

    pub(super) fn get(&self, cell: &str) -> Option<T> {
        self.0.borrow().get(cell).cloned()
    }

    pub(super) fn has(&self, test: impl Fn(&T) -> bool) -> bool {
        self.0.borrow().values().any(test)
    }

    pub(super) fn keep(&self, cell: &str, value: T) {
        let mut known = self.0.borrow_mut();
        if known.len() < ENTRIES && cell.len() <= CELL_BYTES {
            known.insert(cell.to_owned(), value);
        }
    }
}
