return function(n)
  local seed, items = 1, {}
  for i = 1, n do
    seed = (seed * 75 + 74) % 65537
    items[i] = seed
  end
  for i = 2, n do
    local item, j = items[i], i - 1
    while j > 0 and items[j] > item do
      items[j + 1] = items[j]
      j = j - 1
    end
    items[j + 1] = item
  end
  return items[1] + items[math.floor(n / 2)] + items[n]
end
