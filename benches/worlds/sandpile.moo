"A grid in a property: grains fall on a table, and heaps of four topple.

@prop #2."grid" {} rc
@prop #2."size" 0 rc

@verb #1:"main" this none this
@program #1:main
{n} = args;
#2:reset(16);
seed = 5;
total = 0;
for i in [1..n]
  seed = seed * 48271 % 2147483647;
  #2:add(seed % 16 + 1, seed / 16 % 16 + 1);
  if (i % 10 == 0)
    while (toppled = #2:sweep())
      total = total + toppled;
    endwhile
  endif
endfor
return total + #1:weigh(#2.grid);
.

@verb #1:"weigh" this none this
@program #1:weigh
{grid} = args;
sum = 0;
for y in [1..length(grid)]
  for x in [1..length(grid[y])]
    sum = sum + grid[y][x] * (x + y);
  endfor
endfor
return sum;
.

@verb #2:"reset" this none this
@program #2:reset
this.size = args[1];
row = {};
for i in [1..this.size]
  row = {@row, 0};
endfor
this.grid = {};
for i in [1..this.size]
  this.grid = {@this.grid, row};
endfor
.

@verb #2:"add" this none this
@program #2:add
{x, y} = args;
if (x >= 1 && x <= this.size && y >= 1 && y <= this.size)
  this.grid[y][x] = this.grid[y][x] + 1;
endif
.

@verb #2:"sweep" this none this
@program #2:sweep
toppled = 0;
for y in [1..this.size]
  for x in [1..this.size]
    if (this.grid[y][x] >= 4)
      this.grid[y][x] = this.grid[y][x] - 4;
      this:add(x - 1, y);
      this:add(x + 1, y);
      this:add(x, y - 1);
      this:add(x, y + 1);
      toppled = toppled + 1;
    endif
  endfor
endfor
return toppled;
.
