return function(n)
  local longest = 0
  for start = 1, n do
    local x, steps = start, 0
    while x ~= 1 do
      x = x % 2 ~= 0 and 3 * x + 1 or x / 2
      steps = steps + 1
    end
    longest = math.max(longest, steps)
  end
  return longest
end
