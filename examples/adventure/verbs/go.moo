way = verb == "go" ? dobjstr | verb;
for destination, direction in (this.exits)
  if (way && index(direction, way) == 1)
    move(player, destination);
    return destination:look();
  endif
endfor
player:tell("You can't go that way.");
