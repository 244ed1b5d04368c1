local Station = {}
Station.__index = Station

function Station.new(fields)
  fields.queue = {}
  return setmetatable(fields, Station)
end

function Station:accept(job)
  self.queue[#self.queue + 1] = job
end

function Station:step()
  local job = table.remove(self.queue, 1)
  if job then
    self:work(job.size, job.passes)
  end
  return job ~= nil
end

local function stretch(self, size, passes)
  self.next:accept({size = size * 3 + 1, passes = passes + 1})
end

local function halve(self, size, passes)
  local station = size > 10 and self or self.next
  station:accept({size = math.floor(size / 2), passes = passes + 1})
end

local function pack(self, size, passes)
  self.total = self.total + size * passes
end

return function(n)
  local packer = Station.new({work = pack, total = 0})
  local halver = Station.new({work = halve, next = packer})
  local stations = {Station.new({work = stretch, next = halver}), halver, packer}
  for i = 1, n do
    stations[1]:accept({size = i % 17, passes = 0})
    local busy = i % 8 == 0 or i == n
    while busy do
      busy = false
      for _, station in ipairs(stations) do
        busy = station:step() or busy
      end
    end
  end
  return packer.total
end
