return function(n)
  local vocabulary = {"north", "south", "lamp", "Lamp", "take", "drop", "sword", "the", "THE", "wizard"}
  local counts, seed = {}, 1
  for _ = 1, n do
    seed = (seed * 75 + 74) % 65537
    local word = (vocabulary[seed % 10 + 1] .. seed % 13):lower()
    counts[word] = (counts[word] or 0) + 1
  end
  local distinct, most = 0, 0
  for _, count in pairs(counts) do
    distinct, most = distinct + 1, math.max(most, count)
  end
  return distinct * most
end
