//! Titles that are probably those of positions, though they are none of the usual names.
//!
//! Two titles are a pair if one becomes the other when a word for the first axis gives way to that for
//! the second: `stop_lon` and `stop_lat`, `decimalLongitude` and `decimalLatitude`, `UMAP_1` and `UMAP_2`.

use std::collections::HashMap;

use itertools::Itertools;

/// The words of the two axes, with the likeliest first.
const DEGREES: [[&str; 2]; 6] = [
    ["longitude", "latitude"],
    ["long", "lat"],
    ["lng", "lat"],
    ["lon", "lat"],
    ["längengrad", "breitengrad"],
    ["laengengrad", "breitengrad"],
];
const PLANE: [[&str; 2]; 3] = [["east", "north"], ["rechtswert", "hochwert"], ["x", "y"]];

/// What stands before the number of an axis of an embedding, with those that are meant for the eye first.
const EMBEDDINGS: [&str; 19] = [
    "umap",
    "tsne",
    "t-sne",
    "phate",
    "mds",
    "embedding",
    "emb",
    "pc",
    "pca",
    "pcoa",
    "dim",
    "dimension",
    "comp",
    "component",
    "axis",
    "ld",
    "x",
    "v",
    "",
];

/// Titles of a column that holds a whole position.
pub const PACKED: [&str; 18] = [
    "wkt",
    "geometry",
    "geom",
    "the_geom",
    "shape",
    "coordinates",
    "coordinate",
    "coords",
    "location",
    "geolocation",
    "position",
    "point",
    "gps",
    "latlon",
    "latlng",
    "latlong",
    "lonlat",
    "lnglat",
];

/// Two columns that may hold positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub columns: [usize; 2],
    pub is_degrees: bool,
}

/// All pairs among titles in lower case, with the likeliest first.
pub fn pairs(keys: &[String]) -> Vec<Pair> {
    // What follows in brackets may differ, as in `PC1 (45%)` and `PC2 (12%)`.
    let keys =
        keys.iter().map(|key| key.split(['(', '[']).next().unwrap_or(key).trim_end()).collect_vec();
    let position: HashMap<&str, usize> = keys.iter().copied().zip(0..).collect();
    let mut found = Vec::new();
    let mut add = |first: usize, key: &str, at: usize, [from, to]: [&str; 2], is_degrees: bool| {
        let partner = format!("{}{to}{}", &key[..at], &key[at + from.len()..]);
        found.extend(
            position.get(&*partner).map(|&second| Pair { columns: [first, second], is_degrees }),
        );
    };
    // No title of a position is long, and a cell that is taken for one may be.
    let titles = || keys.iter().enumerate().filter(|(_, key)| key.len() <= 64);
    for (words, is_degrees) in
        DEGREES.map(|words| (words, true)).into_iter().chain(PLANE.map(|words| (words, false)))
    {
        for (column, key) in titles() {
            let places = key.match_indices(words[0]).map(|found| found.0);
            for at in places.filter(|&at| words[0].len() > 1 || stands_apart(key, at)) {
                add(column, key, at, words, is_degrees);
            }
        }
    }
    for stem in EMBEDDINGS {
        for digits in [["0", "1"], ["1", "2"]] {
            for (column, key) in titles() {
                let before = key
                    .strip_suffix(digits[0])
                    .map(|rest| rest.trim_end_matches([' ', '_', '.', '-']));
                let prefix = before.and_then(|before| before.strip_suffix(stem));
                // `X_umap1` and `NMDS1` are embeddings, but `max1` is none.
                let fits = |prefix: &str| {
                    prefix.is_empty()
                        || stem.len() > 2
                        || !stem.is_empty() && prefix.ends_with([' ', '_', '.'])
                };
                if prefix.is_some_and(fits) && (!stem.is_empty() || *key == "0") {
                    add(column, key, key.len() - 1, digits, false);
                }
            }
        }
    }
    // Such as `X_LONG` and `Y_LAT`.
    let only_with = |axis: usize| {
        let is_word = |word: &str| DEGREES.iter().any(|words| words[axis] == word);
        let has_word = |key: &&str| key.split(|letter: char| !letter.is_alphabetic()).any(is_word);
        keys.iter().positions(has_word).exactly_one().ok()
    };
    let columns = only_with(0).zip(only_with(1)).filter(|(first, second)| first != second);
    found.extend(columns.map(|columns| Pair { columns: columns.into(), is_degrees: true }));
    found.into_iter().unique_by(|pair| pair.columns).collect()
}

/// Whether the letter `at` is a word of its own, or ends or starts the title.
fn stands_apart(key: &str, at: usize) -> bool {
    let is_break = |letter: Option<char>| letter.is_none_or(|letter| !letter.is_alphabetic());
    let (before, after) = (key[..at].chars().next_back(), key[at + 1..].chars().next());
    before.is_none() || after.is_none() || is_break(before) && is_break(after)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first(titles: &str) -> Option<([usize; 2], bool)> {
        let keys = titles.to_lowercase().split(',').map(str::to_owned).collect_vec();
        pairs(&keys).first().map(|pair| (pair.columns, pair.is_degrees))
    }

    #[test]
    fn finds_the_likeliest_pair() {
        for titles in [
            "stop_lat,stop_lon",
            "Y_LAT,X_LONG",
            "LAT,LONG_",
            "decimalLatitude,decimalLongitude",
            "INTPTLAT,INTPTLONG",
            "Lat_WGS84,Lng_WGS84,x_utm,y_utm",
        ] {
            assert_eq!(first(titles), Some(([1, 0], true)), "{titles}");
        }
        for titles in [
            "UMAP_1,UMAP_2,PC1,PC2",
            "PC1,PC2,PC3",
            "PC1 (45%),PC2 (12%)",
            "X_tsne0,X_tsne1,X_tsne2",
            "posX,posY",
            "0,1,2",
            "coords.x1,coords.x2",
        ] {
            assert_eq!(first(titles), Some(([0, 1], false)), "{titles}");
        }
        for titles in ["max1,max2", "2021,2022", "1,2", "q1,q2", "PC11,PC12", "taxes,tayes"] {
            assert_eq!(first(titles), None, "{titles}");
        }
    }
}
