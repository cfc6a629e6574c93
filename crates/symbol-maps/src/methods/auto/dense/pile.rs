//! A part of a map in O(k) space for a disk that crosses k others, where a contest takes O(k²).
//!
//! Each outline is a ring of crossings, and arc `a` runs from crossing `a` to the next. A rival covers the arcs from
//! the crossing where the ring enters it to that where the ring leaves it. An arc shows if its disk lies above all
//! that cover it. Where crossings coincide, the arcs between them have no length, and follow the same rule.

use std::ops::Range;

use itertools::Itertools;

use crate::methods::decomposition::Decomposition;
use crate::methods::map::Map;

/// In a row, at most one in so many pairs of a ring's chords cross. At one in fifty, the arc model is slow already.
const PAIRS_PER_CROSSING: usize = 200;

/// A short row has at most so many times the disks that each one crosses. Along a longer one, the arc model's
/// relaxation is slow to settle.
const SHORT: usize = 4;

/// Consecutive arcs of a ring, from an entry up to an exit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub first: u32,
    pub count: u32,
}

impl Span {
    /// Its arcs, in a ring of `size`: those up to the ring's end, and the others.
    pub fn ranges(self, size: usize) -> [Range<usize>; 2] {
        let end = (self.first + self.count) as usize;
        [self.first as usize..end.min(size), 0..end.saturating_sub(size)]
    }

    /// What it has in common with `other`, or the longer piece if there are two.
    pub fn within(self, other: Self, size: usize) -> Self {
        let size = size as u32;
        let piece = |outer: Self, inner: Self| {
            let offset = (inner.first + size - outer.first) % size;
            Self { count: inner.count.min(outer.count.saturating_sub(offset)), ..inner }
        };
        std::cmp::max_by_key(piece(self, other), piece(other, self), |piece| piece.count)
    }
}

#[derive(Clone, Copy)]
pub struct Crossing {
    pub rival: u32,
    /// How many arcs the rival covers.
    pub reach: u32,
    pub enters: bool,
}

/// How a disk and a rival cover each other.
#[derive(Clone, Copy)]
pub struct Cover {
    pub rival: u32,
    /// The disk's arcs in the rival.
    pub own: Span,
    /// The rival's arcs in the disk.
    pub theirs: Span,
}

pub struct Ring {
    pub crossings: Vec<Crossing>,
    /// Zero for an arc without a rival, which does not count in this part.
    pub lengths: Vec<f64>,
    /// By ascending rival.
    pub covers: Vec<Cover>,
    /// The length of the arcs without a rival.
    pub bare: f64,
    /// How many arcs the earlier rings have.
    pub offset: usize,
}

impl Ring {
    fn new(map: &Map<'_>, disk: usize, number_of: impl Fn(usize) -> Option<usize>) -> Self {
        let (mut crossings, mut lengths) = (Vec::new(), Vec::new());
        // A crossing with a disk of another part splits no arc here.
        let mut bare = 0.0;
        for passage in map.arrangement.rims()[disk].passages() {
            let length = map.step * passage.length;
            if let Some(rival) = number_of(passage.disk) {
                crossings.push(Crossing { rival: rival as u32, reach: 0, enters: passage.enters });
                lengths.push(length);
            } else {
                *lengths.last_mut().unwrap_or(&mut bare) += length;
            }
        }
        if let Some(last) = lengths.last_mut() {
            *last += std::mem::take(&mut bare);
        }
        let size = crossings.len();
        let ends =
            (0..size).sorted_unstable_by_key(|&at| (crossings[at].rival, crossings[at].enters));
        let mut covers = Vec::with_capacity(size / 2);
        for (exit, entry) in ends.tuples() {
            let own = Span { first: entry as u32, count: ((exit + size - entry) % size) as u32 };
            crossings[entry].reach = own.count;
            crossings[exit].reach = own.count;
            covers.push(Cover { rival: crossings[entry].rival, own, theirs: Span::default() });
        }
        let mut ring = Self { crossings, lengths, covers, bare, offset: 0 };
        for arc in ring.depths(|_| true).positions(|depth| depth == 0).collect_vec() {
            ring.bare += std::mem::take(&mut ring.lengths[arc]);
        }
        ring
    }

    pub fn size(&self) -> usize {
        self.crossings.len()
    }

    /// The numbers of its arcs among those of the pile.
    pub fn arcs(&self) -> Range<usize> {
        self.offset..self.offset + self.size()
    }

    /// The length of the arcs with a rival.
    pub fn contested(&self) -> f64 {
        self.lengths.iter().sum()
    }

    /// A position in the first two laps, as one in the first.
    pub fn wrap(&self, position: usize) -> usize {
        if position < self.size() { position } else { position - self.size() }
    }

    pub fn cover_by(&self, rival: usize) -> Option<&Cover> {
        let at = self.covers.binary_search_by_key(&(rival as u32), |cover| cover.rival).ok()?;
        Some(&self.covers[at])
    }

    /// How many pairs of rivals cut it along chords that cross.
    fn crossing_chords(&self) -> usize {
        // The rivals of which one end has been passed.
        let mut begun = Vec::new();
        let mut count = 0;
        for crossing in &self.crossings {
            match begun.iter().rposition(|&rival| rival == crossing.rival) {
                Some(at) => {
                    begun.remove(at);
                    count += begun.len() - at;
                }
                None => begun.push(crossing.rival),
            }
        }
        count
    }

    /// For each arc, how many of the rivals over it hide it.
    pub fn depths(&self, hides: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
        let over_last =
            |cover: &&Cover| (cover.own.first + cover.own.count) as usize >= self.size();
        let mut depth = self
            .covers
            .iter()
            .filter(over_last)
            .filter(|cover| hides(cover.rival as usize))
            .count();
        self.crossings.iter().map(move |crossing| {
            let change = usize::from(hides(crossing.rival as usize));
            depth = if crossing.enters { depth + change } else { depth - change };
            depth
        })
    }
}

/// The disks are numbered largest first, as in the part's contest.
pub struct Pile {
    pub rings: Vec<Ring>,
    pub arc_count: usize,
    /// The disks in an order that stays in one place for a while, so that the rings at hand stay in the cache.
    pub tour: Vec<usize>,
}

impl Pile {
    /// A part of a decomposition in which containment is settled, so that rivals are the disks that cross.
    pub fn new(map: &Map<'_>, decomposition: &Decomposition<'_>, part: usize) -> Self {
        let ring =
            |&disk: &usize| Ring::new(map, disk, |other| decomposition.number_in(part, other));
        let mut rings = decomposition.members(part).iter().map(ring).collect_vec();
        let mut arc_count = 0;
        // Each ring meets its rivals in ascending order here, which is that of its covers.
        let mut met = vec![0; rings.len()];
        for disk in 0..rings.len() {
            rings[disk].offset = arc_count;
            arc_count += rings[disk].size();
            for at in 0..rings[disk].covers.len() {
                let rival = rings[disk].covers[at].rival as usize;
                rings[disk].covers[at].theirs = rings[rival].covers[met[rival]].own;
                met[rival] += 1;
            }
        }
        let with_rivals =
            |disk: usize| rings[disk].covers.iter().map(|cover| cover.rival as usize).chain([disk]);
        let mut is_new = vec![true; rings.len()];
        let mut tour = Vec::with_capacity(rings.len());
        for small in (0..rings.len()).rev() {
            if is_new[small] {
                tour.extend(with_rivals(small).filter(|&disk| std::mem::take(&mut is_new[disk])));
            }
        }
        Self { rings, arc_count, tour }
    }

    /// Whether it is short, and hardly any chords cross. None do if the centres lie on a line, since all are then
    /// parallel.
    pub fn is_short_row(&self) -> bool {
        let rivals = self.arc_count / 2 / self.rings.len();
        let pairs: usize = self.rings.iter().map(|ring| ring.covers.len().pow(2) / 2).sum();
        let mut counts = self.rings.iter().map(Ring::crossing_chords);
        self.rings.len() <= SHORT * rivals
            && counts.try_fold(pairs / PAIRS_PER_CROSSING, usize::checked_sub).is_some()
    }

    /// The value if every arc showed.
    pub fn contested(&self) -> f64 {
        self.rings.iter().map(Ring::contested).sum()
    }

    /// For each arc of `disk`, whether it shows in the stacking with these levels.
    pub fn shows(&self, disk: usize, level: &[usize]) -> impl Iterator<Item = bool> {
        self.rings[disk].depths(move |rival| level[rival] > level[disk]).map(|depth| depth == 0)
    }

    pub fn value(&self, level: &[usize]) -> f64 {
        let shown = |(disk, ring): (usize, &Ring)| {
            let arcs = self.shows(disk, level).zip(&ring.lengths);
            arcs.map(|(shows, &length)| if shows { length } else { 0.0 }).sum::<f64>()
        };
        self.rings.iter().enumerate().map(shown).sum()
    }
}
