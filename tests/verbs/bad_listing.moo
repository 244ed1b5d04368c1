#7:greet   this none this
 1:  if (args)
 2:    return args[1] +;
 3:  endif
