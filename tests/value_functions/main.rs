//! The servers' functions on plain values, such as `ctime`, the hashes and JSON.

mod features;
mod limits;
mod recorded;
mod routes;
mod table;
mod time_zones;

use moo_runtime::{Call, Exception, Obj, Value, call_value_function};

fn call(name: &str, args: &[Value]) -> Result<Value, Exception> {
    call_value_function(name, args, &Call::new(Obj::NOTHING, "", &[]))
}
