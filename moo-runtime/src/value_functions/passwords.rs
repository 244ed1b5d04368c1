//! Argon2id, with which ToastCore makes a player.

#[cfg(feature = "passwords")]
pub(crate) use hashing::{argon2, argon2_verify};
#[cfg(not(feature = "passwords"))]
pub(crate) use {unavailable as argon2, unavailable as argon2_verify};

#[cfg(not(feature = "passwords"))]
pub(crate) fn unavailable(_: &[crate::Value]) -> Result<crate::Value, crate::Exception> {
    let exception = crate::Exception::new(crate::ErrorCode::E_INVARG);
    Err(exception.with_message("Argon2 needs moo-runtime's feature `passwords`"))
}

#[cfg(feature = "passwords")]
mod hashing {
    use crate::ErrorCode::{E_INVARG, E_QUOTA, E_TYPE};
    use crate::rules::Outcome;
    use crate::{Exception, Value};
    use ::argon2::{Config, Variant};

    const MAX_KIBIBYTES: u32 = 256 << 10;

    fn check_memory(kibibytes: u32) -> Outcome<u32> {
        if kibibytes <= MAX_KIBIBYTES { Ok(kibibytes) } else { Err(E_QUOTA) }
    }

    /// `argon2(password, salt, ?iterations, ?kibibytes, ?lanes)`.
    pub(crate) fn argon2(args: &[Value]) -> Result<Value, Exception> {
        let (password, salt) = args[0].as_str().zip(args[1].as_str()).ok_or(E_TYPE)?;
        let setting = |index: usize, default: i64| {
            u32::try_from(args.get(index).and_then(Value::as_int).unwrap_or(default)).map_err(|_| E_INVARG)
        };
        let config = Config {
            variant: Variant::Argon2id,
            hash_length: 32,
            time_cost: setting(2, 3)?,
            mem_cost: check_memory(setting(3, 4096)?)?,
            lanes: setting(4, 1)?,
            ..Config::default()
        };
        let hash = ::argon2::hash_encoded(password.as_bytes(), salt.as_bytes(), &config);
        hash.map(Value::from).map_err(|error| Exception::new(E_INVARG).with_message(error.to_string()))
    }

    /// `argon2_verify(hash, password)`. What is no hash matches no password.
    pub(crate) fn argon2_verify(args: &[Value]) -> Result<Value, Exception> {
        let (hash, password) = args[0].as_str().zip(args[1].as_str()).ok_or(E_TYPE)?;
        let mut memory = hash.split(['$', ',']).filter_map(|field| field.strip_prefix("m=")?.parse().ok());
        memory.try_for_each(|kibibytes| check_memory(kibibytes).map(drop))?;
        let matches =
            hash.starts_with("$argon2id$") && ::argon2::verify_encoded(hash, password.as_bytes()) == Ok(true);
        Ok(i64::from(matches).into())
    }
}
