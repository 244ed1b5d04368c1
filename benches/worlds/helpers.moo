"Small utility verbs that hand a list down to each other.

@verb #1:"main" this none this
@program #1:main
{n} = args;
readings = {3, 1, 4, 1, 5, 9, 2, 6};
total = 0;
for i in [1..n]
  readings = #2:shift(readings, i * i % 101);
  total = total + #2:spread(readings) + #2:above(readings, #2:mean(readings));
endfor
return total;
.

@verb #2:"shift" this none this
@program #2:shift
{items, newest} = args;
return {@items[2..$], newest};
.

@verb #2:"sum" this none this
@program #2:sum
sum = 0;
for item in (args[1])
  sum = sum + item;
endfor
return sum;
.

@verb #2:"mean" this none this
@program #2:mean
return this:sum(@args) / length(args[1]);
.

@verb #2:"spread" this none this
@program #2:spread
{items} = args;
return max(@items) - min(@items);
.

@verb #2:"above" this none this
@program #2:above
return length(this:filter(@args));
.

@verb #2:"filter" this none this
@program #2:filter
{items, floor} = args;
kept = {};
for item in (items)
  if (item > floor)
    kept = {@kept, item};
  endif
endfor
return kept;
.
