return function(n)
  local inside = 0
  for row = 1, n do
    for column = 1, n do
      local cx, cy = 3.0 * column / n - 2.0, 2.0 * row / n - 1.0
      local x, y, k = 0.0, 0.0, 0
      while k < 50 and x * x + y * y <= 4.0 do
        x, y = x * x - y * y + cx, 2.0 * x * y + cy
        k = k + 1
      end
      if k == 50 then inside = inside + 1 end
    end
  end
  return inside
end
