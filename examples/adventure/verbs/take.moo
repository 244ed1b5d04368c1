{from, to} = verb == "drop" ? {player, this} | {this, player};
thing = this:find(dobjstr, from);
if (!valid(thing) || (this.is_dark && !($lamp.location in {player, this})))
  player:tell(from == player ? "You don't have that." | "You don't see that here.");
else
  move(thing, to);
  player:tell(to == player ? "Taken" | "Dropped", ": the ", thing.name, ".");
endif
