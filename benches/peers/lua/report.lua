local function pad(text, width)
  return text .. ("."):rep(width - #text)
end

local function english(things, count)
  if count == 1 then
    return things[1]
  end
  return table.concat(things, ", ", 1, count - 1) .. " and " .. things[count]
end

return function(n)
  local goods = {"lamp", "coil of rope", "sword", "loaf of rye bread", "map"}
  local total = 0
  for i = 1, n do
    local lines = {}
    for j, name in ipairs(goods) do
      lines[j] = pad(name, 20) .. i * j % 1000 .. " coins"
    end
    local message = ("%n lays out %t on the counter."):gsub("%%n", "Trader " .. i)
    lines[#lines + 1] = message:gsub("%%t", english(goods, i % 5 + 1))
    local page = table.concat(lines, "|") .. "|"
    total = total + #page + page:find("counter", 1, true)
  end
  return total
end
