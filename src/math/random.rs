//! Seeded random numbers.

use rand::SeedableRng;
pub use rand::rngs::Xoshiro256PlusPlus as Random;

/// One of a seed's independent streams. Each block of a simulation has its own, so a result does
/// not depend on the order in which blocks are run.
pub fn stream(seed: u64, index: u64) -> Random {
    let scrambled = rand::Rng::next_u64(&mut Random::seed_from_u64(seed));
    Random::seed_from_u64(scrambled ^ index.wrapping_mul(0xD1B5_4A32_D192_ED03))
}
