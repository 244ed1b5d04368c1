>@dump #40 with create
@create $thing named ship's bell:ship's bell,bell
@prop #40."rings" 0 rc
@prop #40."tones" {} r #2
;;#40.("tones") = {"ding", "dông", -1.5, ["low" -> {E_PERM, #-1}]}
@prop #40."maker's mark" "A \"B\" // C" ""
"#40.("key") => E_PERM (Permission denied)
;;#40.("description") = "Green with age."

@verb #40:"r*ing toll" this none none
@program #40:ring
this.rings = this.rings + 1;
notify(player, this.tones[this.rings]);
.

@verb #40:"put" this on any rxd #2
@program #40:put
return "hung";
.

@verb #40:"put" any in this rx
@program #40:put
return "dropped";
.

@verb #40:"polish" this with any
@verb #40:"crack" this none this rx
@program #40:crack
return 1 / 0;
.

"***finished***
