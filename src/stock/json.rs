//! Lines in the contract's form. By hand: this is the hot path, and a price is never a float.

use adapters::Cents;
use chrono::SecondsFormat;

use super::Line;

/// Room for the longest line, and its comma.
const LINE_BYTES: usize = 128;
const USUAL_LINE_BYTES: usize = 54;

const TWO_DIGITS: [[u8; 2]; 100] = {
    let (mut table, mut n) = ([[0; 2]; 100], 0);
    while n < 100 {
        table[n as usize] = [b'0' + n / 10, b'0' + n % 10];
        n += 1;
    }
    table
};

/// Appends a JSON array.
pub(crate) fn write_list(lines: impl Iterator<Item = Line>, in_cents: bool, out: &mut Vec<u8>) {
    out.push(b'[');
    let mut end = out.len();
    // Copies of a fixed length into room made beforehand compile to a few stores.
    out.resize(end + lines.size_hint().1.unwrap_or(0) * USUAL_LINE_BYTES + LINE_BYTES, 0);
    for line in lines {
        if out.len() < end + LINE_BYTES {
            out.resize(end + 32 * LINE_BYTES, 0);
        }
        let mut pen = Pen { room: &mut out[end..][..LINE_BYTES], length: 0 };
        pen.put(br#"{"ref":""#);
        pen.put(&line.ean.digits());
        pen.put(br#"","available":"#);
        pen.figure(line.available);
        if let Some(Cents(cents)) = line.price() {
            pen.put(br#","price":"#);
            if in_cents {
                pen.figure(cents);
            } else {
                pen.figure(cents / 100);
                pen.put(b".");
                pen.put(&TWO_DIGITS[cents as usize % 100]);
            }
        }
        if let Some(deadline) = line.valid_until() {
            pen.put(br#","validUntil":""#);
            pen.put(deadline.to_rfc3339_opts(SecondsFormat::Millis, true).as_bytes());
            pen.put(b"\"");
        }
        pen.put(b"},");
        end += pen.length;
    }
    out.truncate(end);
    out.pop_if(|last| *last == b',');
    out.push(b']');
}

struct Pen<'a> {
    room: &'a mut [u8],
    length: usize,
}

impl Pen<'_> {
    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) {
        self.room[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    #[inline(always)]
    fn figure(&mut self, n: u32) {
        let Some(&digits) = TWO_DIGITS.get(n as usize) else {
            return self.put(itoa::Buffer::new().format(n).as_bytes());
        };
        // Drops a leading zero with no branch, which could not be predicted.
        let zeros = usize::from(n < 10);
        self.put(&(u16::from_le_bytes(digits) >> (8 * zeros)).to_le_bytes());
        self.length -= zeros;
    }
}

#[cfg(test)]
mod tests {
    use adapters::{Ean, StockLine};

    use super::*;

    #[test]
    fn the_longest_and_the_shortest_lines_fit() {
        let line = |n| {
            let (ean, price) = (Ean::with_check_digit(n as u64), Some(Cents(n)));
            Line::new(StockLine { ean, price, quantity: 1, valid_until: None }, n)
        };
        let mut out = Vec::new();
        write_list([line(u32::MAX), line(7)].into_iter(), false, &mut out);
        write_list([].into_iter(), false, &mut out);
        assert_eq!(
            String::from_utf8(out).unwrap(),
            r#"[{"ref":"0042949672955","available":4294967295,"price":42949672.95},{"ref":"0000000000079","available":7,"price":0.07}][]"#
        );
    }

    #[test]
    fn a_page_of_long_lines_outgrows_its_room() {
        let (ean, valid_until) =
            (Ean::with_check_digit(1), Some(chrono::DateTime::<chrono::Utc>::MAX_UTC));
        let counted = StockLine { ean, price: Some(Cents(u32::MAX)), quantity: 1, valid_until };
        let mut out = Vec::new();
        write_list([Line::new(counted, u32::MAX); 100].into_iter(), false, &mut out);
        let page: Vec<serde_json::Value> = serde_json::from_slice(&out).unwrap();
        assert_eq!(page.len(), 100);
        assert_eq!(page[99]["validUntil"], "+262142-12-31T23:59:59.999Z");
    }
}
