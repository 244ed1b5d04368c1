@program #7:one
return 1;
.
@program #7:two
return 2;
.
