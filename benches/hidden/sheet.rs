//! A board file that can be made to look different without changing its best score.

/// The header lines, and the rows with a byte for each cell.
#[derive(Clone)]
pub struct Sheet {
    pub header: String,
    pub rows: Vec<Vec<u8>>,
}

impl Sheet {
    pub fn parse(text: &str) -> Self {
        let (header, rows): (Vec<_>, Vec<_>) =
            text.lines().partition(|line| line.contains([':', '/']));
        Self {
            header: header.join("\n"),
            rows: rows.into_iter().map(Vec::from).collect(),
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        [self.header.as_bytes(), &self.rows.join(&b'\n')].join(&b'\n')
    }

    /// Three new colours cycle down each column, and neighbouring columns use different ones.
    pub fn without_rocks(mut self) -> Self {
        for x in 0..self.rows[0].len() {
            let cells = self.rows.iter_mut().map(|row| &mut row[x]);
            for (cell, turn) in cells.filter(|cell| **cell == b'*').zip((0..3).cycle()) {
                *cell = b"123456789"[x % 3 * 3 + turn];
            }
        }
        self
    }

    /// Mirrored, recoloured, and padded with rocks on either side and with unplayable rows on top.
    pub fn disguised(mut self) -> Self {
        let recolour = |&cell: &u8| match cell {
            b'a'..=b'z' => b'z' - (cell - b'a'),
            _ => cell,
        };
        for row in &mut self.rows {
            let mirrored = row.iter().rev().map(recolour).collect();
            *row = [vec![b'*'; 7], mirrored, vec![b'*'; 12]].concat();
        }
        self.header += &format!("\nplayable: {}", self.rows.len());
        self.rows
            .splice(..0, vec![vec![b'*'; self.rows[0].len()]; 3]);
        self
    }
}
