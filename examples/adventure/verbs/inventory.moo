names = "";
for thing in (player.contents)
  names = (names && names + " and ") + "the " + thing.name;
endfor
player:tell("You carry ", names || "nothing", ".");
