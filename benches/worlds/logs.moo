"Picking lines apart with match().

@verb #1:"main" this none this
@program #1:main
{n} = args;
lines = {"Alice pays 120 coins to Bob", "connected: guest from port 7777", "the wind howls through the trees", "Mallory pays 7 coins to Trent", "Bob says, hello"};
total = 0;
for i in [1..n]
  total = total + this:score(lines[i % 5 + 1]);
endfor
return total;
.

@verb #1:"score" this none this
@program #1:score
{line} = args;
if (found = match(line, "^%([a-z]+%) pays %([0-9]+%) coins to %([a-z]+%)$"))
  return toint(substitute("%2", found)) + length(substitute("%3", found));
elseif (found = match(line, "port %([0-9]+%)"))
  {from, to} = found[3][1];
  return toint(line[from..to]);
endif
return match(line, "[,.!?]") ? 2 | 1;
.
