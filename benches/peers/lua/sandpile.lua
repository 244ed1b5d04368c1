local Table = {}
Table.__index = Table
function Table.new(size)
  local grid = {}
  for y = 1, size do
    grid[y] = {}
    for x = 1, size do grid[y][x] = 0 end
  end
  return setmetatable({grid = grid, size = size}, Table)
end

function Table:add(x, y)
  if x >= 1 and x <= self.size and y >= 1 and y <= self.size then self.grid[y][x] = self.grid[y][x] + 1 end
end

function Table:sweep()
  local toppled = 0
  for y = 1, self.size do
    local row = self.grid[y]
    for x = 1, self.size do
      if row[x] >= 4 then
        row[x] = row[x] - 4
        self:add(x - 1, y)
        self:add(x + 1, y)
        self:add(x, y - 1)
        self:add(x, y + 1)
        toppled = toppled + 1
      end
    end
  end
  return toppled
end

local function weigh(grid)
  local sum = 0
  for y, row in ipairs(grid) do
    for x, cell in ipairs(row) do sum = sum + cell * (x + y) end
  end
  return sum
end

return function(n)
  local pile, seed, total = Table.new(16), 5, 0
  for i = 1, n do
    seed = seed * 48271 % 2147483647
    pile:add(seed % 16 + 1, math.floor(seed / 16) % 16 + 1)
    if i % 10 == 0 then
      repeat
        local toppled = pile:sweep()
        total = total + toppled
      until toppled == 0
    end
  end
  return total + weigh(pile.grid)
end
