"A breadth-first search, with a map from each place to its distance.

@verb #1:"main" this none this
@program #1:main
{n} = args;
distance = [1 -> 0];
queue = {1};
while (queue)
  place = queue[1];
  queue = listdelete(queue, 1);
  for next in (this:exits(place, n))
    if (!maphaskey(distance, next))
      distance[next] = distance[place] + 1;
      queue = {@queue, next};
    endif
  endfor
endwhile
total = 0;
for steps in (mapvalues(distance))
  total = total + steps;
endfor
return total;
.

@verb #1:"exits" this none this
@program #1:exits
{place, places} = args;
return {place * 2 % places, (place * 3 + 1) % places, (place + 7) % places};
.
