return function(n)
  local found = 0
  for _ = 1, 20 do
    local prime = {}
    for i = 1, n do prime[i] = i > 1 end
    found = 0
    for i = 2, n do
      if prime[i] then
        found = found + 1
        for j = i * i, n, i do prime[j] = false end
      end
    end
  end
  return found
end
