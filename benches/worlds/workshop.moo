"Objects of three kinds that pass jobs to each other through queues in properties.

@prop #2."queue" {} rc
@prop #2."next" #-1 rc
@prop #5."total" 0 rc
@chparent #3 to #2
@chparent #4 to #2
@chparent #5 to #2
;;#3.("next") = #4
;;#4.("next") = #5

@verb #1:"main" this none this
@program #1:main
{n} = args;
#5.total = 0;
for i in [1..n]
  #3:accept({i % 17, 0});
  if (i % 8 == 0 || i == n)
    busy = 1;
    while (busy)
      busy = 0;
      for station in ({#3, #4, #5})
        busy = station:step() || busy;
      endfor
    endwhile
  endif
endfor
return #5.total;
.

@verb #2:"accept" this none this
@program #2:accept
this.queue = {@this.queue, args[1]};
.

@verb #2:"step" this none this
@program #2:step
if (!this.queue)
  return 0;
endif
job = this.queue[1];
this.queue = listdelete(this.queue, 1);
this:work(@job);
return 1;
.

@verb #3:"work" this none this
@program #3:work
{size, passes} = args;
this.next:accept({size * 3 + 1, passes + 1});
.

@verb #4:"work" this none this
@program #4:work
{size, passes} = args;
(size > 10 ? this | this.next):accept({size / 2, passes + 1});
.

@verb #5:"work" this none this
@program #5:work
{size, passes} = args;
this.total = this.total + size * passes;
.
