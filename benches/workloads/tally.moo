"Counting words in a map.";
{n} = args;
vocabulary = {"north", "south", "lamp", "Lamp", "take", "drop", "sword", "the", "THE", "wizard"};
counts = [];
seed = 1;
for i in [1..n]
  seed = (seed * 75 + 74) % 65537;
  word = tostr(vocabulary[seed % 10 + 1], seed % 13);
  counts[word] = `counts[word] ! E_RANGE => 0' + 1;
endfor
most = 0;
for count in (counts)
  most = max(most, count);
endfor
return length(counts) * most;
