//! The random choices that both searches over orders make.

use fastrand::Rng;

use crate::solve::Vertex;

/// `order` with one vertex moved, and the first place where the two differ.
pub fn moved(order: &[Vertex], random: &mut Rng) -> (Vec<Vertex>, usize) {
    let count = order.len() as u32;
    // The last few vertices matter most, so one end of the move leans that way.
    let (late, other) = (random.u32(..count).max(random.u32(..count)) as usize, random.u32(..count - 1) as usize);
    let other = other + usize::from(other >= late);
    let mut trial = order.to_vec();
    let between = &mut trial[late.min(other)..=late.max(other)];
    match random.u8(..5) {
        0 => between.swap(0, between.len() - 1),
        1 | 2 => between.rotate_left(1),
        _ => between.rotate_right(1),
    }
    (trial, late.min(other))
}

/// How much worse than `length` a trial may be: at most `percent`, and less as `heat` falls from 256 to 0.
pub fn margin(length: u64, percent: u64, heat: u64, random: &mut Rng) -> u64 {
    (length / 100 * percent + length % 100 * percent / 100 + 2).saturating_mul(heat * u64::from(random.u8(..)).pow(2))
        >> 24
}
