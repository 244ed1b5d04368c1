notify(this, tostr(@args));
