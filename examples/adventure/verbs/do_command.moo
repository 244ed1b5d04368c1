"Runs what the player typed, given as words.";
if (!args)
  return;
endif
{command, @words} = args;
dobjstr = "";
for word in (words)
  word in {"the", "a"} || (dobjstr = (dobjstr && dobjstr + " ") + word);
endfor
if (command in {"do_command", "find", "enterfunc"} || !respond_to(this, command))
  player:tell("I don't understand that.");
else
  this:(command)();
endif
