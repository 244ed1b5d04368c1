"An addition to either database.

@create $lamp named storm lantern:lantern
@prop lantern."panes" 4
;;lantern.lit = 0
;;move(lantern, #3)
@prop $lantern lantern r

@verb lantern:"remainder" this none this
@program lantern:remainder
return -7 % 3;
.

@program #8:burn
return 60 / args[1];
.
