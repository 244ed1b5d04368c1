local Ball = {}
Ball.__index = Ball

function Ball:advance()
  self.x, self.y = self.x + self.dx, self.y + self.dy
  local bounced = false
  if self.x < 0 or self.x > 500 then
    self.dx, bounced = -self.dx, true
  end
  if self.y < 0 or self.y > 500 then
    self.dy, bounced = -self.dy, true
  end
  return bounced
end

return function(n)
  local seed, balls = 1, {}
  local function roll(sides)
    seed = (seed * 75 + 74) % 65537
    return seed % sides
  end
  for i = 1, 100 do
    balls[i] = setmetatable({x = roll(500), y = roll(500), dx = roll(60) - 30, dy = roll(60) - 30}, Ball)
  end
  local bounces = 0
  for _ = 1, n do
    for _, ball in ipairs(balls) do
      if ball:advance() then
        bounces = bounces + 1
      end
    end
  end
  return bounces
end
