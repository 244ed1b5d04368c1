local function body(x, y, vx, vy, mass)
  return {x = x, y = y, vx = vx, vy = vy, mass = mass}
end

return function(n)
  local bodies = {
    body(0, 0, 0, 0, 39), body(4.8, -1.1, 0.6, 2.8, 0.03), body(8.3, 4.1, -1, 1.8, 0.01),
    body(12.8, -15.1, 1, 0.8, 0.001), body(15.3, -25.9, 0.9, 0.5, 0.002),
  }
  for _ = 1, n do
    for i = 1, #bodies do
      local a = bodies[i]
      for j = i + 1, #bodies do
        local b = bodies[j]
        local dx, dy = a.x - b.x, a.y - b.y
        local squared = dx * dx + dy * dy
        local pull = 0.01 / (squared * math.sqrt(squared))
        a.vx, a.vy = a.vx - dx * b.mass * pull, a.vy - dy * b.mass * pull
        b.vx, b.vy = b.vx + dx * a.mass * pull, b.vy + dy * a.mass * pull
      end
    end
    for _, each in ipairs(bodies) do
      each.x, each.y = each.x + 0.01 * each.vx, each.y + 0.01 * each.vy
    end
  end
  return math.floor(math.abs(bodies[2].x) * 100)
end
