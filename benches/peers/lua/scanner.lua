local function split(line)
  local words, word, quoted = {}, "", false
  for i = 1, #line do
    local c = line:sub(i, i)
    if c == "'" then
      quoted = not quoted
    elseif c ~= " " or quoted then
      word = word .. c
    elseif word ~= "" then
      words[#words + 1], word = word, ""
    end
  end
  if word ~= "" then
    words[#words + 1] = word
  end
  return words
end

local function vowels(text)
  local count = 0
  text = text:lower()
  for i = 1, #text do
    if ("aeiou"):find(text:sub(i, i), 1, true) then
      count = count + 1
    end
  end
  return count
end

local function distance(from, to)
  from, to = from:lower(), to:lower()
  local above = {}
  for j = 0, #to do
    above[j + 1] = j
  end
  for i = 1, #from do
    local row = {i}
    for j = 1, #to do
      row[j + 1] = math.min(above[j + 1] + 1, row[j] + 1, above[j] + (from:byte(i) == to:byte(j) and 0 or 1))
    end
    above = row
  end
  return above[#above]
end

return function(n)
  local lines = {
    "say 'hello there' to the old wizard", "put 12 gold coins in 'the oak chest'",
    "whisper 'meet me at 9' to Alice", "look",
  }
  local total = 0
  for i = 1, n do
    local line = lines[i % 4 + 1]
    local words = split(line)
    total = total + #words + vowels(line) + distance(words[1], words[#words])
  end
  return total
end
