if (this.is_dark && !($lamp.location in {player, this}))
  player:tell("It is too dark to see.");
  return;
endif
player:tell(this.name, ". ", this.description);
for thing in (setremove(this.contents, player))
  player:tell("You see the ", thing.name, ".");
endfor
player:tell("Exits: ", strsub(toliteral(mapkeys(this.exits)), "\"", "")[2..$ - 1], ".");
