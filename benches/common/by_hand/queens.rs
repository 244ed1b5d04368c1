//! Queens on a board, placed by backtracking.

struct Board {
    size: usize,
    free_rows: Vec<bool>,
    free_rising: Vec<bool>,
    free_falling: Vec<bool>,
    queen_rows: Vec<usize>,
}

impl Board {
    fn new(size: usize) -> Self {
        Self {
            size,
            free_rows: vec![true; size],
            free_rising: vec![true; 2 * size],
            free_falling: vec![true; 2 * size],
            queen_rows: vec![0; size],
        }
    }

    fn place(&mut self, column: usize) -> bool {
        for row in 0..self.size {
            if self.is_free(row, column) {
                self.queen_rows[column] = row;
                self.set_free(row, column, false);
                if column + 1 == self.size || self.place(column + 1) {
                    return true;
                }
                self.set_free(row, column, true);
            }
        }
        false
    }

    fn is_free(&self, row: usize, column: usize) -> bool {
        self.free_rows[row] && self.free_rising[row + column] && self.free_falling[column + self.size - row]
    }

    fn set_free(&mut self, row: usize, column: usize, free: bool) {
        self.free_rows[row] = free;
        self.free_rising[row + column] = free;
        self.free_falling[column + self.size - row] = free;
    }
}

pub fn queens(n: i64) -> i64 {
    let mut total = 0;
    for i in 1..=n as usize {
        let mut board = Board::new(6 + i % 6);
        if board.place(0) {
            total += board.queen_rows[i % 5] + 1;
        }
    }
    total as i64
}
