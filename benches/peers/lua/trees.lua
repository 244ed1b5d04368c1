local function grow(depth)
  return depth > 0 and {grow(depth - 1), grow(depth - 1)} or {}
end

local function size(tree)
  return tree[1] and 1 + size(tree[1]) + size(tree[2]) or 1
end

return function(n)
  local total = 0
  for i = 1, n do
    total = total + size(grow(10 + i % 3))
  end
  return total
end
