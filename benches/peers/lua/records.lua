return function(n)
  local rows = {{"sword", 12, 3}, {"", 5}, {"torch", 9, 0}, {"coin", "many", 2}, {"rope", 0, 4, 7}}
  local total = 0
  for i = 1, n do
    local row = rows[i % 5 + 1]
    local name, weight, count = row[1], row[2], row[3] or 1
    local each = type(weight) == "number" and count ~= 0 and math.floor(weight / count) or -1
    total = total + #(name ~= "" and name or "thing") + (each ~= 0 and each or 10) + math.max(#row - 3, 0)
  end
  return total
end
