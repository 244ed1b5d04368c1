"Logs its call, and then does whatever was planned for it, once.";
$log = {@$log, {this, verb, args, caller_perms(), callers()[1]}};
for plan in ($plans)
  if (plan[1] == verb)
    $plans = setremove($plans, plan);
    if (plan[2] == "raise")
      raise(E_DIV);
    elseif (plan[2] == "refuse")
      return 0;
    endif
    outcome = $step(@plan[2]);
    $log = {@$log, outcome};
    break;
  endif
endfor
return 1;
