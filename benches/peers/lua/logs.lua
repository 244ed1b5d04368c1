local function score(line)
  local _, amount, payee = line:match("^(%a+) pays (%d+) coins to (%a+)$")
  if amount then
    return tonumber(amount) + #payee
  end
  local port = line:match("port (%d+)")
  if port then
    return tonumber(port)
  end
  return line:find("[,.!?]") and 2 or 1
end

return function(n)
  local lines = {
    "Alice pays 120 coins to Bob", "connected: guest from port 7777", "the wind howls through the trees",
    "Mallory pays 7 coins to Trent", "Bob says, hello",
  }
  local total = 0
  for i = 1, n do
    total = total + score(lines[i % 5 + 1])
  end
  return total
end
