"Does one operation with someone's permissions, and gives {1, result} or {0, error}.";
{who, operation, @rest} = args;
set_task_perms(who);
try
  if (operation == "get")
    result = rest[1].(rest[2]);
  elseif (operation == "put")
    result = rest[1].(rest[2]) = rest[3];
  elseif (operation == "append")
    result = rest[1].(rest[2]) = {@rest[1].(rest[2]), rest[3]};
  elseif (operation == "call")
    result = rest[1]:(rest[2])();
  elseif (operation == "create")
    result = create(@rest);
  elseif (operation == "move")
    result = move(@rest);
  elseif (operation == "recycle")
    result = recycle(@rest);
  elseif (operation == "recreate")
    result = recreate(@rest);
  else
    result = call_function(operation, @rest);
  endif
except error (ANY)
  return {0, error[1]};
endtry
return {1, result};
