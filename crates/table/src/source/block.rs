//! Some consecutive rows of typed cells, packed so that millions fit in memory.

/// What a cell holds. An empty cell, and every cell of a text file, is `Text`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellType {
    /// Text, which is read in the file's own date order and decimal mark.
    Text,
    /// A number. Its text has a decimal point.
    Number,
    /// A date, a time or both. Its text has the year first.
    Date,
    /// An error such as `#N/A`.
    Error,
    /// A formula that was saved without its result.
    Uncalculated,
}

/// Some consecutive rows. A row with no cells at all is left out.
#[derive(Debug, Clone, Default)]
pub struct Block {
    /// Each cell's text, with a comma after it.
    text: String,
    /// Where each cell's comma is.
    ends: Vec<u32>,
    /// Each cell's type, as far as the last that is not `Text`.
    types: Vec<CellType>,
    rows: Vec<RowStart>,
}

#[derive(Debug, Clone, Copy)]
struct RowStart {
    number: u32,
    first_cell: u32,
    /// No cell holds a comma, a quote or a line break.
    is_plain: bool,
}

/// The cells of one row.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    text: &'a str,
    start: usize,
    ends: &'a [u32],
    types: &'a [CellType],
    is_plain: bool,
}

impl<'a> Cells<'a> {
    /// A cell's text, which is empty past the end of the row.
    #[inline]
    pub fn get(&self, at: usize) -> &'a str {
        let Some(&end) = self.ends.get(at) else { return "" };
        &self.text[if at == 0 { self.start } else { self.ends[at - 1] as usize + 1 }..end as usize]
    }

    /// A cell's type.
    #[inline]
    pub fn type_at(&self, at: usize) -> CellType {
        self.types.get(at).copied().filter(|_| at < self.count()).unwrap_or(CellType::Text)
    }

    /// The cells with commas between them, if they were written so with no quotes.
    #[inline]
    pub fn plain(&self) -> Option<&'a str> {
        self.ends.last().filter(|_| self.is_plain).map(|&end| &self.text[self.start..end as usize])
    }

    /// The number of cells.
    #[inline]
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Each cell's text in turn.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.count()).map(move |at| self.get(at))
    }
}

impl Block {
    /// An empty block, with room for so much text.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ..Self::default() }
    }

    /// Adds a row, with its number as a spreadsheet would show it.
    pub fn push<'a>(&mut self, number: u32, cells: impl IntoIterator<Item = (&'a str, CellType)>) {
        self.rows.push(RowStart { number, first_cell: self.ends.len() as u32, is_plain: false });
        for (text, cell_type) in cells {
            if cell_type != CellType::Text {
                self.types.resize(self.ends.len(), CellType::Text);
                self.types.push(cell_type);
            }
            self.text.push_str(text);
            self.ends.push(self.text.len() as u32);
            self.text.push(',');
        }
    }

    /// Adds a row whose cells, of these lengths, are already joined by commas.
    #[inline]
    pub(super) fn push_plain(&mut self, number: u32, line: &str, lengths: impl Iterator<Item = usize>) {
        self.rows.push(RowStart { number, first_cell: self.ends.len() as u32, is_plain: true });
        let mut next = self.text.len();
        self.ends.extend(lengths.map(|length| {
            next += length + 1;
            next as u32 - 1
        }));
        self.text.push_str(line);
        self.text.push(',');
    }

    /// Adds a row of another block.
    #[inline]
    pub fn push_copy(&mut self, number: u32, cells: Cells<'_>) {
        match cells.plain() {
            Some(line) => self.push_plain(number, line, cells.iter().map(str::len)),
            None => self.push(number, (0..cells.count()).map(|at| (cells.get(at), cells.type_at(at)))),
        }
    }

    /// The number and the cells of the row at a position.
    #[inline]
    pub fn row(&self, at: usize) -> (u32, Cells<'_>) {
        let RowStart { number, first_cell, is_plain } = self.rows[at];
        let first = first_cell as usize;
        let ends =
            &self.ends[first..self.rows.get(at + 1).map_or(self.ends.len(), |next| next.first_cell as usize)];
        let start = if first == 0 { 0 } else { self.ends[first - 1] as usize + 1 };
        (
            number,
            Cells { text: &self.text, start, ends, types: self.types.get(first..).unwrap_or(&[]), is_plain },
        )
    }

    /// Each row's number and cells.
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = (u32, Cells<'_>)> {
        (0..self.row_count()).map(|at| self.row(at))
    }

    /// How many rows it has.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The length of its text.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    /// The last of some blocks, or a new one if that is large enough to be a thread's share.
    pub(crate) fn with_room(blocks: &mut Vec<Self>) -> &mut Self {
        if blocks.last().is_none_or(|last| last.bytes() >= super::text::BLOCK_BYTES) {
            blocks.push(Self::default());
        }
        blocks.last_mut().expect("there is at least one")
    }
}
