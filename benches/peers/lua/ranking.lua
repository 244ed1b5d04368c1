local function slice(items, from, to)
  local part = {}
  for i = from, to do
    part[i - from + 1] = items[i]
  end
  return part
end

local function insertion_sort(items)
  for i = 2, #items do
    local item, j = items[i], i
    while j > 1 and items[j - 1] > item do
      items[j], j = items[j - 1], j - 1
    end
    items[j] = item
  end
  return items
end

local function merge(left, right)
  local merged, i, j = {}, 1, 1
  for k = 1, #left + #right do
    if j > #right or i <= #left and left[i] <= right[j] then
      merged[k], i = left[i], i + 1
    else
      merged[k], j = right[j], j + 1
    end
  end
  return merged
end

local function sort(items)
  if #items <= 12 then
    return insertion_sort(items)
  end
  local half = math.floor(#items / 2)
  return merge(sort(slice(items, 1, half)), sort(slice(items, half + 1, #items)))
end

return function(n)
  local seed, total = 1, 0
  for _ = 1, n do
    local scores = {}
    for i = 1, 500 do
      seed = (seed * 75 + 74) % 65537
      scores[i] = seed
    end
    local sorted = sort(scores)
    total = total + sorted[1] + sorted[250] + sorted[500]
  end
  return total
end
