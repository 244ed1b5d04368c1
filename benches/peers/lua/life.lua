local function step(grid)
  local size, result = #grid, {}
  for y = 1, size do
    local up, here, down = grid[y == 1 and size or y - 1], grid[y], grid[y == size and 1 or y + 1]
    local row = {}
    for x = 1, size do
      local left, right = x == 1 and size or x - 1, x == size and 1 or x + 1
      local near = up[left] + up[x] + up[right] + here[left] + here[right] + down[left] + down[x] + down[right]
      row[x] = (near == 3 or near == 2 and here[x] == 1) and 1 or 0
    end
    result[y] = row
  end
  return result
end

return function(n)
  local grid, seed = {}, 1
  for y = 1, 32 do
    grid[y] = {}
    for x = 1, 32 do
      seed = (seed * 75 + 74) % 65537
      grid[y][x] = seed % 3 == 0 and 1 or 0
    end
  end
  local total = 0
  for _ = 1, n do
    grid = step(grid)
    for _, row in ipairs(grid) do
      for _, cell in ipairs(row) do
        total = total + cell
      end
    end
  end
  return total
end
