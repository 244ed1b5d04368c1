//! Bytes for salts.

use crate::ErrorCode::E_INVARG;
use crate::{Exception, Value, builtins};
use std::hash::{BuildHasher, RandomState};

const MOST: usize = 10_000;

/// A keyed hash of a counter. The standard library takes the key from the operating system.
pub(crate) fn random_bytes(args: &[Value]) -> Result<Value, Exception> {
    let count = args[0].as_int().and_then(|count| usize::try_from(count).ok()).filter(|&count| count <= MOST);
    let key = RandomState::new();
    let bytes = (0_u64..).flat_map(|counter| key.hash_one(counter).to_le_bytes());
    builtins::encode_binary(&[bytes.take(count.ok_or(E_INVARG)?).collect()])
}
