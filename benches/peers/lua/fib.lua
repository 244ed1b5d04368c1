local object = {}

function object:fib(n)
  return n < 2 and n or self:fib(n - 1) + self:fib(n - 2)
end

return function(n) return object:fib(n) end
