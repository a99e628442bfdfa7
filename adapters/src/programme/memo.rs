use foldhash::HashMap;

/// What was made of the cells already met: titles, rooms and prices come back on row after row.
pub(super) struct Memo<T>(std::cell::RefCell<HashMap<String, T>>);

const ENTRIES: usize = 20_000;
const CELL_BYTES: usize = 300;

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: Clone> Memo<T> {
    pub(super) fn of(&self, cell: &str, read: impl FnOnce(&str) -> T) -> T {
        if let Some(known) = self.0.borrow().get(cell) {
            return known.clone();
        }
        let (value, mut known) = (read(cell), self.0.borrow_mut());
        if known.len() < ENTRIES && cell.len() <= CELL_BYTES {
            known.insert(cell.to_owned(), value.clone());
        }
        value
    }
}
