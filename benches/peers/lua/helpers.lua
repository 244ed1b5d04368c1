local function shift(items, newest)
  local shifted = {}
  for i = 2, #items do
    shifted[i - 1] = items[i]
  end
  shifted[#items] = newest
  return shifted
end

local function sum(items)
  local total = 0
  for _, item in ipairs(items) do
    total = total + item
  end
  return total
end

local function mean(items)
  return math.floor(sum(items) / #items)
end

local function spread(items)
  local least, most = math.huge, -math.huge
  for _, item in ipairs(items) do
    least, most = math.min(least, item), math.max(most, item)
  end
  return most - least
end

local function filter(items, floor)
  local kept = {}
  for _, item in ipairs(items) do
    if item > floor then
      kept[#kept + 1] = item
    end
  end
  return kept
end

local function above(items, floor)
  return #filter(items, floor)
end

return function(n)
  local readings, total = {3, 1, 4, 1, 5, 9, 2, 6}, 0
  for i = 1, n do
    readings = shift(readings, i * i % 101)
    total = total + spread(readings) + above(readings, mean(readings))
  end
  return total
end
