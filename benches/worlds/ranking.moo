"Sorting lists that arrive in args, by merging and by insertion.

@verb #1:"main" this none this
@program #1:main
{n} = args;
seed = 1;
total = 0;
for round in [1..n]
  scores = {};
  for i in [1..500]
    seed = (seed * 75 + 74) % 65537;
    scores = {@scores, seed};
  endfor
  sorted = this:sort(scores);
  total = total + sorted[1] + sorted[250] + sorted[$];
endfor
return total;
.

@verb #1:"sort" this none this
@program #1:sort
{items} = args;
if (length(items) <= 12)
  return this:insertion_sort(items);
endif
half = length(items) / 2;
return this:merge(this:sort(items[1..half]), this:sort(items[half + 1..$]));
.

@verb #1:"insertion_sort" this none this
@program #1:insertion_sort
{items} = args;
for i in [2..length(items)]
  item = items[i];
  j = i;
  while (j > 1 && items[j - 1] > item)
    items[j] = items[j - 1];
    j = j - 1;
  endwhile
  items[j] = item;
endfor
return items;
.

@verb #1:"merge" this none this
@program #1:merge
{left, right} = args;
merged = {};
i = j = 1;
while (i <= length(left) && j <= length(right))
  if (left[i] <= right[j])
    merged = {@merged, left[i]};
    i = i + 1;
  else
    merged = {@merged, right[j]};
    j = j + 1;
  endif
endwhile
return {@merged, @left[i..$], @right[j..$]};
.
