"#4 has the hooks, #5 and #6 are players with quotas, and #7 to #9 are things.";
add_property(#0, "log", {}, {#3, "r"});
add_property(#0, "plans", {}, {#3, "r"});
#4.f = 1;
for i in [1..2]
  set_player_flag(create(#4, #-1), 1);
endfor
for owner in ({#5, #6, #3})
  create(#4, owner).f = 1;
endfor
add_property(#5, "ownership_quota", 2, {#3, "r"});
add_property(#6, "ownership_quota", 2, {#3, "r"});
add_property(#7, "p", {1}, {#5, "rc"});
add_property(#8, "q", {2}, {#6, "r"});
