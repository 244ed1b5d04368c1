//! Working on several bytes at once.

const ONES: u64 = u64::MAX / 0xFF;
/// The one bit in which a letter differs from its other case.
pub(crate) const CASE_BIT: u8 = 0x20;

/// Up to 16 bytes as a number. Two overlapping loads are much faster than a call to `memcpy`.
#[inline]
pub(crate) fn pack(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from_le_bytes(*low)) | u128::from(u64::from_le_bytes(*high)) << (8 * (length - 8))
    } else if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(
            u64::from(u32::from_le_bytes(*low)) | u64::from(u32::from_le_bytes(*high)) << (8 * (length - 4)),
        )
    } else if length == 0 {
        0
    } else {
        let byte = |at: usize| u32::from(bytes[at]) << (8 * at);
        u128::from(byte(0) | byte(length / 2) | byte(length - 1))
    }
}

/// A number of up to eight digits as packed text, and its length.
#[inline]
pub(crate) fn digits(number: i64) -> Option<(u64, usize)> {
    let mut rest = u32::try_from(number).ok().filter(|number| *number < 100_000_000)?;
    let (mut packed, mut length) = (0, 0);
    while length == 0 || rest > 0 {
        (packed, length, rest) =
            (packed << 8 | u64::from(rest % 10 + u32::from(b'0')), length + 1, rest / 10);
    }
    Some((packed, length))
}

/// Where the first byte is that equals `wanted`, apart from the `ignored` bits.
#[inline(always)]
pub(crate) fn find_byte(bytes: &[u8], wanted: u8, ignored: u8) -> Option<usize> {
    let find_in = |word: u64| find_in_word(word, wanted, ignored);
    let (words, rest) = bytes.as_chunks();
    for (index, word) in words.iter().enumerate() {
        if let Some(at) = find_in(u64::from_le_bytes(*word)) {
            return Some(8 * index + at);
        }
    }
    match bytes.last_chunk() {
        // What it shares with the word before has no match.
        Some(last) => find_in(u64::from_le_bytes(*last)).map(|at| bytes.len() - 8 + at),
        None => find_in(pack(rest) as u64).filter(|at| *at < rest.len()),
    }
}

/// The same in packed bytes, whatever their case. It may find their padding.
#[inline]
pub(crate) fn find_in_packed(packed: u128, wanted: u8) -> Option<usize> {
    let ignored = if wanted.is_ascii_alphabetic() { CASE_BIT } else { 0 };
    find_in_word(packed as u64, wanted, ignored)
        .or_else(|| Some(8 + find_in_word((packed >> 64) as u64, wanted, ignored)?))
}

#[inline]
fn find_in_word(word: u64, wanted: u8, ignored: u8) -> Option<usize> {
    let difference = (word ^ (ONES * u64::from(wanted))) & !(ONES * u64::from(ignored));
    // Only a zero byte borrows first, so the lowest bit set is exact.
    let zeros = difference.wrapping_sub(ONES) & !difference & (ONES * 0x80);
    (zeros != 0).then(|| zeros.trailing_zeros() as usize / 8)
}

/// Packed bytes with `A` to `Z` in lower case.
#[inline]
pub(crate) fn lowered(packed: u128) -> u128 {
    let lower = |word: u64| {
        // Each sum carries into a byte's top bit from some letter on.
        let low_bits = word & (ONES * 0x7F);
        let (from_a, past_z) = (low_bits + ONES * (0x80 - 0x41), low_bits + ONES * (0x7F - 0x5A));
        u128::from(word | (from_a & !past_z & !word & (ONES * 0x80)) >> 2)
    };
    lower(packed as u64) | lower((packed >> 64) as u64) << 64
}
