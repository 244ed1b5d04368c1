"Building text: padded columns, an English list and a filled-in message.

@verb #1:"main" this none this
@program #1:main
{n} = args;
goods = {"lamp", "coil of rope", "sword", "loaf of rye bread", "map"};
total = 0;
for i in [1..n]
  lines = {};
  for j in [1..length(goods)]
    lines = {@lines, this:pad(goods[j], 20) + tostr(i * j % 1000, " coins")};
  endfor
  message = strsub("%n lays out %t on the counter.", "%n", tostr("Trader ", i));
  lines = {@lines, strsub(message, "%t", this:english(goods[1..i % 5 + 1]))};
  page = "";
  for line in (lines)
    page = page + line + "|";
  endfor
  total = total + length(page) + index(page, "counter");
endfor
return total;
.

@verb #1:"pad" this none this
@program #1:pad
{text, width} = args;
while (length(text) < width)
  text = text + ".";
endwhile
return text;
.

@verb #1:"english" this none this
@program #1:english
{things} = args;
text = things[1];
for i in [2..length(things)]
  text = tostr(text, i == length(things) ? " and " | ", ", things[i]);
endfor
return text;
.
