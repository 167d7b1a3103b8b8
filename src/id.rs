//! Typed indices, so that a state is never taken for a symbol or a term, and a way to find one by its value.

use std::hash::{BuildHasher, Hash};

/// Declares a 32-bit index type.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

/// Finds ids by values that are stored elsewhere. Each id has half of its value's hash beside it, so that growing the
/// table never looks at the values.
#[derive(Clone, Debug)]
pub struct Index<Id>(hashbrown::HashTable<(Id, u32)>);

/// The hash of a value.
#[derive(Clone, Copy)]
pub struct Key(u32);

impl Key {
    pub fn of(value: impl Hash) -> Key {
        Key(rustc_hash::FxBuildHasher.hash_one(value) as u32)
    }

    /// The table uses both the lowest and the highest bits.
    fn spread(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

impl<Id> Default for Index<Id> {
    fn default() -> Self {
        Index(hashbrown::HashTable::new())
    }
}

impl<Id: Copy> Index<Id> {
    #[inline]
    pub fn find(&self, key: Key, has_value: impl Fn(Id) -> bool) -> Option<Id> {
        self.0.find(key.spread(), |&(id, own)| own == key.0 && has_value(id)).map(|entry| entry.0)
    }

    /// No id in the index may have the same value.
    pub fn insert(&mut self, key: Key, id: Id) {
        self.0.insert_unique(key.spread(), (id, key.0), |entry| Key(entry.1).spread());
    }

    pub fn ids_mut(&mut self) -> impl Iterator<Item = &mut Id> {
        self.0.iter_mut().map(|entry| &mut entry.0)
    }
}
