//! Lines in the contract's form. By hand: this is the hot path, and a price is never a float.

use adapters::Cents;
use chrono::SecondsFormat;

use super::Line;

/// Room for a line with no end of validity, and its comma.
const LINE_BYTES: usize = 72;

/// Appends a JSON array.
pub(crate) fn write_list<'a>(
    lines: impl Iterator<Item = &'a Line>,
    in_cents: bool,
    out: &mut Vec<u8>,
) {
    out.reserve(lines.size_hint().0 * 56 + LINE_BYTES);
    out.push(b'[');
    for line in lines {
        // Copies of a fixed length into room made beforehand compile to a few stores.
        let start = out.len();
        out.extend_from_slice(&[0; LINE_BYTES]);
        let mut pen = Pen { room: &mut out[start..][..LINE_BYTES], length: 0 };
        pen.put(*br#"{"ref":""#);
        pen.put(line.ean.digits());
        pen.put(*br#"","available":"#);
        pen.figure(line.available);
        if let Some(Cents(cents)) = line.price() {
            pen.put(*br#","price":"#);
            if in_cents {
                pen.figure(cents);
            } else {
                pen.figure(cents / 100);
                pen.put([b'.', digit(cents / 10), digit(cents)]);
            }
        }
        let end = start + pen.length;
        out.truncate(end);
        if let Some(end) = line.valid_until() {
            out.extend(
                format!(r#","validUntil":"{}""#, end.to_rfc3339_opts(SecondsFormat::Millis, true))
                    .bytes(),
            );
        }
        out.extend_from_slice(b"},");
    }
    out.pop_if(|last| *last == b',');
    out.push(b']');
}

struct Pen<'a> {
    room: &'a mut [u8],
    length: usize,
}

impl Pen<'_> {
    fn put<const N: usize>(&mut self, bytes: [u8; N]) {
        self.room[self.length..][..N].copy_from_slice(&bytes);
        self.length += N;
    }

    #[inline(always)]
    fn figure(&mut self, n: u32) {
        if n < 100 {
            // With no branch on the number of digits, which cannot be predicted.
            self.room[self.length] = digit(n / 10);
            self.length += usize::from(n >= 10);
            self.put([digit(n)]);
        } else {
            itoa::Buffer::new().format(n).bytes().for_each(|digit| self.put([digit]));
        }
    }
}

fn digit(n: u32) -> u8 {
    b'0' + (n % 10) as u8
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
        write_list([line(u32::MAX), line(7)].iter(), false, &mut out);
        write_list([].iter(), false, &mut out);
        assert_eq!(
            String::from_utf8(out).unwrap(),
            r#"[{"ref":"0042949672955","available":4294967295,"price":42949672.95},{"ref":"0000000000079","available":7,"price":0.07}][]"#
        );
    }
}
