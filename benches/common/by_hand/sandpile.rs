//! Heaps of sand on a grid.

struct Table {
    grid: Vec<Vec<i64>>,
    size: i64,
}

impl Table {
    fn new(size: i64) -> Self {
        Self { grid: vec![vec![0; size as usize]; size as usize], size }
    }

    fn add(&mut self, x: i64, y: i64) {
        if (0..self.size).contains(&x) && (0..self.size).contains(&y) {
            self.grid[y as usize][x as usize] += 1;
        }
    }

    fn sweep(&mut self) -> i64 {
        let mut toppled = 0;
        for y in 0..self.size {
            for x in 0..self.size {
                let cell = &mut self.grid[y as usize][x as usize];
                if *cell >= 4 {
                    *cell -= 4;
                    self.add(x - 1, y);
                    self.add(x + 1, y);
                    self.add(x, y - 1);
                    self.add(x, y + 1);
                    toppled += 1;
                }
            }
        }
        toppled
    }
}

fn weigh(grid: &[Vec<i64>]) -> i64 {
    let mut sum = 0;
    for (y, row) in grid.iter().enumerate() {
        for (x, cell) in row.iter().enumerate() {
            sum += cell * (x + y + 2) as i64;
        }
    }
    sum
}

pub fn sandpile(n: i64) -> i64 {
    let (mut table, mut seed, mut total) = (Table::new(16), 5_i64, 0);
    for i in 1..=n {
        seed = seed * 48271 % 2147483647;
        table.add(seed % 16, seed / 16 % 16);
        if i % 10 == 0 {
            while let toppled @ 1.. = table.sweep() {
                total += toppled;
            }
        }
    }
    total + weigh(&table.grid)
}
