"Does one step with some plans for the hooks, and gives its outcome and their log.";
$plans = args[1];
$log = {};
outcome = $step(@args[2..$]);
return {@outcome, @$log};
