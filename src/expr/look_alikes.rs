//! Letters and names that are mistaken for one another.

/// Letters of other scripts, each above the Latin letter that it is mistaken for.
const LOOK_ALIKES: [(&str, &str, &str); 2] = [
    ("Cyrillic", "АВЕКМНОРСТХУЅІЈаеорсхуѕіј", "ABEKMHOPCTXYSIJaeopcxysij"),
    ("Greek", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo"),
];

/// The script of `c` and its Latin twin, if it has one.
pub fn look_alike(c: char) -> Option<(&'static str, char)> {
    LOOK_ALIKES.iter().find_map(|&(script, foreign, latin)| {
        foreign.chars().zip(latin.chars()).find(|pair| pair.0 == c).map(|pair| (script, pair.1))
    })
}

/// Whether two names differ, but only in letter case, or by an `o` for a `0` or an `l` for a `1` after the first letter.
pub fn looks_alike(one: &str, other: &str) -> bool {
    let plain = |(position, byte): (usize, u8)| match byte.to_ascii_lowercase() {
        b'o' if position > 0 => b'0',
        b'l' if position > 0 => b'1',
        lower => lower,
    };
    one.len() == other.len()
        && one != other
        && one.bytes().enumerate().map(plain).eq(other.bytes().enumerate().map(plain))
}
