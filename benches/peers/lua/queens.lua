local Board = {}
Board.__index = Board
local function filled(count, value)
  local out = {}
  for i = 1, count do out[i] = value end
  return out
end

function Board.new(size)
  return setmetatable({size = size, free_rows = filled(size, true), free_rising = filled(2 * size, true),
    free_falling = filled(2 * size, true), queen_rows = filled(size, 0)}, Board)
end

function Board:place(column)
  for row = 1, self.size do
    if self:is_free(row, column) then
      self.queen_rows[column] = row
      self:set_free(row, column, false)
      if column == self.size or self:place(column + 1) then return true end
      self:set_free(row, column, true)
    end
  end
  return false
end

function Board:is_free(row, column)
  return self.free_rows[row] and self.free_rising[row + column] and self.free_falling[column - row + self.size]
end

function Board:set_free(row, column, free)
  self.free_rows[row] = free
  self.free_rising[row + column] = free
  self.free_falling[column - row + self.size] = free
end

return function(n)
  local total = 0
  for i = 1, n do
    local board = Board.new(6 + i % 6)
    if board:place(1) then total = total + board.queen_rows[i % 5 + 1] end
  end
  return total
end
