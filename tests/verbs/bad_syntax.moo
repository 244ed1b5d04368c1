@program #7:greet
if (args)
	return args[1] +;
endif
.
