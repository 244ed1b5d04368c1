"The first way to place queens on boards of 6 to 11, with the board in properties.

@prop #2."size" 0 rc
@prop #2."free_rows" {} rc
@prop #2."free_rising" {} rc
@prop #2."free_falling" {} rc
@prop #2."queen_rows" {} rc

@verb #1:"main" this none this
@program #1:main
{n} = args;
total = 0;
for i in [1..n]
  if (#2:solve(6 + i % 6))
    total = total + #2.queen_rows[i % 5 + 1];
  endif
endfor
return total;
.

@verb #2:"filled" this none this
@program #2:filled
{count, ?value = 1} = args;
out = {};
for i in [1..count]
  out = {@out, value};
endfor
return out;
.

@verb #2:"solve" this none this
@program #2:solve
this.size = size = args[1];
this.free_rows = this:filled(size);
this.free_rising = this:filled(2 * size);
this.free_falling = this:filled(2 * size);
this.queen_rows = this:filled(size, 0);
return this:place(1);
.

@verb #2:"place" this none this
@program #2:place
{column} = args;
for row in [1..this.size]
  if (this:is_free(row, column))
    this.queen_rows[column] = row;
    this:set_free(row, column, 0);
    if (column == this.size || this:place(column + 1))
      return 1;
    endif
    this:set_free(row, column, 1);
  endif
endfor
return 0;
.

@verb #2:"is_free" this none this
@program #2:is_free
{row, column} = args;
return this.free_rows[row] && this.free_rising[row + column] && this.free_falling[column - row + this.size];
.

@verb #2:"set_free" this none this
@program #2:set_free
{row, column, free} = args;
this.free_rows[row] = free;
this.free_rising[row + column] = free;
this.free_falling[column - row + this.size] = free;
.
