return function(n)
  local seed, total = 1, 0
  for _ = 1, n do
    seed = (seed * 75 + 74) % 65537
    local a, b, c = seed % 4, seed % 3, seed % 7
    total = total + (a ~= 0 and b ~= 0 and b or c) + ((a == 0 or (b > 1 and c ~= 0)) and 2 or 1)
  end
  return total
end
