;;#40.("rings") = 1
@chmod #40."tones" r
@chown #40."tones" #2
;;#40.("tones") = {"dong"}
@chmod #40."maker's mark" 
;;#40.("maker's mark") = "D"

@args #40:"r*ing toll" this none none
@program #40:ring
return "again";
.

@args #40:"put" this on any
@chown #40:put #2
@chmod #40:put rxd
@program #40:put
return "hung again";
.

@args #40:"put" any in this
@chmod #40:put rx
@program #40:put
return "dropped again";
.

"***finished***
