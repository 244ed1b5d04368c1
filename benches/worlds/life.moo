"Conway's Life on a grid that wraps round.

@verb #1:"main" this none this
@program #1:main
{n} = args;
grid = {};
seed = 1;
for y in [1..32]
  row = {};
  for x in [1..32]
    seed = (seed * 75 + 74) % 65537;
    row = {@row, seed % 3 == 0};
  endfor
  grid = {@grid, row};
endfor
total = 0;
for generation in [1..n]
  grid = this:step(grid);
  for row in (grid)
    for cell in (row)
      total = total + cell;
    endfor
  endfor
endfor
return total;
.

@verb #1:"step" this none this
@program #1:step
{grid} = args;
size = length(grid);
next = grid;
for y in [1..size]
  up = y == 1 ? size | y - 1;
  down = y == size ? 1 | y + 1;
  for x in [1..size]
    left = x == 1 ? size | x - 1;
    right = x == size ? 1 | x + 1;
    near = grid[up][left] + grid[up][x] + grid[up][right] + grid[y][left] + grid[y][right];
    near = near + grid[down][left] + grid[down][x] + grid[down][right];
    next[y][x] = near == 3 || (near == 2 && grid[y][x]);
  endfor
endfor
return next;
.
