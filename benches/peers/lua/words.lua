local function position(word, list)
  word = word:lower()
  for i = 1, #list do
    if list[i]:lower() == word then return i end
  end
  return 0
end

return function(n)
  local total, articles = 0, {"THE", "a", "an"}
  for i = 1, n do
    local rest, words = "put the " .. i .. " Brass lamps in the old wooden chest ", {}
    local at = rest:find(" ", 1, true)
    while at do
      words[#words + 1] = rest:sub(1, at - 1)
      rest = rest:sub(at + 1)
      at = rest:find(" ", 1, true)
    end
    local line = ""
    for _, word in ipairs(words) do
      if position(word, articles) == 0 then
        line = line ~= "" and line .. "-" .. word or word
      end
    end
    total = total + #line + position("brass", words)
  end
  return total
end
