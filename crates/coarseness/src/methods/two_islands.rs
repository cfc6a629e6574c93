//! The lower bound of Section 5.3.1 of Sapucaia's thesis: the best partition into one or two islands, from all
//! O(n²) splits by a line.

use planopt_kernel::search::Incumbent;

use crate::Solution;
use crate::methods::islands::Geometry;

pub fn offer_best(geometry: &Geometry<'_>, incumbent: &Incumbent<Solution>) {
    geometry.places.offer_whole(incumbent);
    let splits = geometry.splits().map(|side| [side, geometry.all & !side]);
    if let Some(best) =
        splits.max_by_key(|split| split.iter().map(|&side| geometry.weight(side).abs()).min())
    {
        let (solution, value) = geometry.solution(best);
        incumbent.offer(solution, value);
    }
}
