//! Remembering what each name in compiled code found, for each class that it has met.

use crate::Obj;

const SETS: usize = 512;

/// A name that is written in compiled code, known by its address, so that no text is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site(usize);

impl Site {
    /// Of a name that is computed. Nothing is remembered for it.
    pub(crate) const NONE: Self = Self(0);

    #[inline]
    pub(crate) fn of(name: &'static &'static str) -> Self {
        Self(std::ptr::from_ref(name).addr())
    }
}

/// Its size is a power of two, so that an address takes fewer steps.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Entry<T> {
    site: Site,
    class: Obj,
    answer: T,
}

impl<T> Entry<T> {
    #[inline(always)]
    fn answer_for(&self, site: Site, class: Obj) -> Option<&T> {
        (self.site == site && self.class == class).then_some(&self.answer)
    }
}

/// Each hash has two entries, so that one collision in a loop costs little.
pub(super) struct Sites<T> {
    sets: Option<Box<[[Entry<T>; 2]; SETS]>>,
    /// The sets in use. Each was filled by a search, which pays for emptying it.
    used: Vec<usize>,
}

/// A set's index, times the spacing of names. It then takes no shift to make an address of it.
#[derive(Clone, Copy)]
pub(crate) struct Position(usize);

impl Position {
    const SPACING: usize = 16;

    #[inline(always)]
    fn of(site: Site, class: Obj) -> Self {
        let hash = site.0.wrapping_add((class.0 as usize).wrapping_mul(101 * Self::SPACING));
        Self(hash & ((SETS - 1) * Self::SPACING))
    }

    #[inline(always)]
    fn index(self) -> usize {
        (self.0 & ((SETS - 1) * Self::SPACING)) / Self::SPACING
    }
}

/// No name lies at this address.
const VACANT: Site = Site(1);

impl<T> Default for Sites<T> {
    fn default() -> Self {
        Self { sets: None, used: Vec::new() }
    }
}

impl<T: Copy> Sites<T> {
    /// Looks only at the later of the two entries.
    #[inline(always)]
    pub(super) fn latest(&self, site: Site, class: Obj) -> Option<(Position, &T)> {
        let position = Position::of(site, class);
        Some((position, self.sets.as_ref()?[position.index()][0].answer_for(site, class)?))
    }

    /// Of an answer that `latest` has just given.
    #[inline(always)]
    pub(super) fn at(&self, position: Position) -> &T {
        &self.sets.as_ref().expect("it has just answered")[position.index()][0].answer
    }

    #[inline(always)]
    pub(super) fn get(&self, site: Site, class: Obj) -> Option<&T> {
        let [later, earlier] = &self.sets.as_ref()?[Position::of(site, class).index()];
        if let Some(answer) = later.answer_for(site, class) {
            return Some(answer);
        }
        std::hint::cold_path();
        earlier.answer_for(site, class)
    }

    pub(super) fn insert(&mut self, site: Site, class: Obj, answer: T) {
        if site == Site::NONE {
            return;
        }
        if self.sets.is_none() {
            self.sets = vec![[Entry { site: VACANT, class, answer }; 2]; SETS].try_into().ok();
        }
        let Some(sets) = &mut self.sets else { return };
        let set = &mut sets[Position::of(site, class).index()];
        self.used.extend((set[0].site == VACANT).then_some(Position::of(site, class).index()));
        *set = [Entry { site, class, answer }, set[0]];
    }

    pub(super) fn clear(&mut self) {
        let Some(sets) = &mut self.sets else { return };
        for position in self.used.drain(..) {
            sets[position].iter_mut().for_each(|entry| entry.site = VACANT);
        }
    }
}
