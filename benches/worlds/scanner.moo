"Strings from args, read a character at a time.

@verb #1:"main" this none this
@program #1:main
{n} = args;
lines = {"say 'hello there' to the old wizard", "put 12 gold coins in 'the oak chest'", "whisper 'meet me at 9' to Alice", "look"};
total = 0;
for i in [1..n]
  line = lines[i % 4 + 1];
  words = this:words(line);
  total = total + length(words) + this:vowels(line) + this:distance(words[1], words[$]);
endfor
return total;
.

@verb #1:"words" this none this
@program #1:words
{line} = args;
words = {};
word = "";
quoted = 0;
for i in [1..length(line)]
  c = line[i];
  if (c == "'")
    quoted = !quoted;
  elseif (c != " " || quoted)
    word = word + c;
  elseif (word)
    words = {@words, word};
    word = "";
  endif
endfor
return word ? {@words, word} | words;
.

@verb #1:"vowels" this none this
@program #1:vowels
{text} = args;
count = 0;
for i in [1..length(text)]
  if (index("aeiou", text[i]))
    count = count + 1;
  endif
endfor
return count;
.

@verb #1:"distance" this none this
@program #1:distance
{from, to} = args;
above = {};
for j in [0..length(to)]
  above = {@above, j};
endfor
for i in [1..length(from)]
  row = {i};
  for j in [1..length(to)]
    row = {@row, min(above[j + 1] + 1, row[j] + 1, above[j] + (from[i] != to[j]))};
  endfor
  above = row;
endfor
return above[$];
.
