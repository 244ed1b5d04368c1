local function exits(place, places)
  return {place * 2 % places, (place * 3 + 1) % places, (place + 7) % places}
end

return function(n)
  local distance, queue, head = {[1] = 0}, {1}, 1
  while queue[head] do
    local place = queue[head]
    head = head + 1
    for _, exit in ipairs(exits(place, n)) do
      if not distance[exit] then
        distance[exit] = distance[place] + 1
        queue[#queue + 1] = exit
      end
    end
  end
  local total = 0
  for _, steps in pairs(distance) do
    total = total + steps
  end
  return total
end
