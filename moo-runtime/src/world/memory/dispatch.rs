//! Finding the verb that answers to a name.

use super::MemoryWorld;
use crate::rules::Outcome;
use crate::text::fold::folded;
use crate::{Call, ErrorCode, Exception, Obj, Value, Verb};
use std::sync::Arc;

const CACHE_SLOTS: usize = 512;

type Closure = dyn Fn(&mut MemoryWorld, &Call<'_>) -> Result<Value, Exception> + Send + Sync;

#[derive(Clone)]
pub(super) enum Code {
    Compiled(Verb),
    Closure(Arc<Closure>),
}

pub(super) struct Definition {
    pub(super) names: String,
    pub(super) code: Code,
}

/// The first of one object's verbs that answers to a folded word.
pub(super) fn verb_named<'a>(verbs: &'a [Definition], word: &str) -> Option<&'a Definition> {
    verbs.iter().find(|verb| folded(&verb.names).split_ascii_whitespace().any(|name| answers_to(name, word)))
}

/// Whether one of a verb's names, such as `l*ook` or `get*`, answers to a word. Both are folded.
fn answers_to(name: &str, word: &str) -> bool {
    let Some((required, _)) = name.split_once('*') else { return name == word };
    let whole = name.replace('*', "");
    word.starts_with(required) && (whole.starts_with(word) || name.ends_with('*') && word.starts_with(&whole))
}

struct Found {
    start: Obj,
    name: Box<str>,
    definer: Obj,
    code: Code,
}

/// The last answer for each slot, so that a repeated call costs one hash and one comparison.
#[derive(Default)]
pub(super) struct VerbCache(Vec<Option<Found>>);

impl VerbCache {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    fn slot(start: Obj, name: &str) -> usize {
        let mix = |hash: u64, byte: u8| hash.rotate_left(5) ^ u64::from(byte);
        let hash = name.bytes().fold(start.0.cast_unsigned(), mix).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> 40) as usize % CACHE_SLOTS
    }
}

impl MemoryWorld {
    /// Calls the verb that `start` has or inherits.
    #[inline]
    pub(super) fn dispatch(&mut self, start: Obj, call: &Call<'_>) -> Result<Value, Exception> {
        let (definer, code) = self.find_verb(start, call.verb())?;
        let call = call.with_definer(definer);
        match code {
            Code::Compiled(verb) => verb.run(self, &call),
            Code::Closure(closure) => {
                let _level = call.enter(self)?;
                closure(self, &call)
            }
        }
    }

    #[inline]
    fn find_verb(&mut self, start: Obj, name: &str) -> Outcome<(Obj, Code)> {
        let slot = VerbCache::slot(start, name);
        match self.verb_cache.0.get(slot) {
            Some(Some(found)) if found.start == start && found.name.bytes().eq(name.bytes()) => {
                Ok((found.definer, found.code.clone()))
            }
            _ => self.search_for_verb(start, name, slot),
        }
    }

    /// The nearest verb that answers to `name`, and the object that it is on.
    pub(super) fn definition(&self, start: Obj, name: &str) -> Option<(Obj, &Definition)> {
        let word = folded(name);
        self.objects.lineage(start).find_map(|(id, object)| Some((id, verb_named(&object.verbs, &word)?)))
    }

    #[cold]
    fn search_for_verb(&mut self, start: Obj, name: &str, slot: usize) -> Outcome<(Obj, Code)> {
        self.objects.get(start).map_err(|_| ErrorCode::E_INVIND)?;
        let (definer, definition) = self.definition(start, name).ok_or(ErrorCode::E_VERBNF)?;
        let code = definition.code.clone();
        self.verb_cache.0.resize_with(CACHE_SLOTS, || None);
        self.verb_cache.0[slot] = Some(Found { start, name: name.into(), definer, code: code.clone() });
        Ok((definer, code))
    }
}
