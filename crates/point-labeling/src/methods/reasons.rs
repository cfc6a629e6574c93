//! Why a map has no labelling, in words.

use itertools::Itertools;
use planopt_kernel::search::Infeasibility;
use planopt_kernel::wording::listed;

use super::board::Board;
use super::box_tree::{BoxTree, Places};
use super::tracks::Item;
use crate::Objective;

/// The reason for required labels that exclude each other.
pub fn no_room(points: Vec<usize>) -> Infeasibility {
    let labels = listed("point", &points);
    Infeasibility::new(
        format!("the labels of {labels} cannot all be placed free of overlap"),
        points,
    )
}

/// The reason, if a label that must be placed has no place even by itself.
///
/// Where other points are in the way of such a label, the reason is about that label alone: its point comes
/// first, and those in its way follow.
pub fn no_place(board: &Board<'_>) -> Option<Infeasibility> {
    let is_needed =
        |point: usize| board.objective == Objective::ConflictFree || board.worth[point].is_required;
    let without_place = board.items.iter().positions(|item| item.tracks.is_empty());
    let homeless = without_place.filter(|&point| is_needed(point)).collect_vec();
    if homeless.is_empty() {
        return None;
    }

    let boxes = board.boxes;
    let given = boxes.rules.obstacles.len();
    let places = Places::new(boxes.obstacles.iter().map(|shape| shape.min));
    let obstacles = BoxTree::new(&places, |index| Some(boxes.obstacles[index]));
    let mut all = Causes::default();
    for &point in &homeless {
        let model = board.items[point].model;
        let [framed, unframed] =
            [boxes.frame, None].map(|frame| Item::within(frame, boxes, point, model, 0));
        let ends =
            |item: &Item| item.tracks.iter().map(|track| [track.least, track.most]).collect_vec();
        let mut blockers = Vec::new();
        for track in &framed.tracks {
            track.pieces_among(framed.size, &obstacles, |blocker| blockers.push(blocker));
        }
        let own = Causes {
            frame: ends(&framed) != ends(&unframed),
            obstacles: blockers.iter().any(|&blocker| blocker < given),
        };
        let markers = blockers.iter().filter_map(|blocker| blocker.checked_sub(given));
        let others = markers.sorted_unstable().dedup().collect_vec();
        if !others.is_empty() {
            return Some(hemmed_in(point, others, own, homeless.len() - 1));
        }
        all.frame |= own.frame;
        all.obstacles |= own.obstacles;
    }
    let subject = match (all.frame, all.obstacles) {
        (true, true) => "the frame and the obstacles leave",
        (true, false) => "the frame leaves",
        (false, _) => "the obstacles leave",
    };
    let reason = format!("{subject} no place for the label of {}", listed("point", &homeless));
    Some(Infeasibility::new(reason, homeless))
}

/// What takes places from a label, besides other points.
#[derive(Clone, Copy, Default)]
struct Causes {
    frame: bool,
    obstacles: bool,
}

/// The reason for a label that would cover one of the `others`. So many `more` labels have no place either.
fn hemmed_in(point: usize, others: Vec<usize>, causes: Causes, more: usize) -> Infeasibility {
    let mut reason = format!("in each of its places, the label of point {point} would ");
    reason += if causes.frame { "leave the frame or " } else { "" };
    reason += if causes.obstacles { "enter an obstacle or " } else { "" };
    reason += if others.len() > 1 { "cover one of " } else { "cover " };
    reason += &listed("point", &others);
    match more {
        0 => {}
        1 => reason += "; one more label has no place either",
        _ => reason += &format!("; {more} more labels have no place either"),
    }
    Infeasibility::new(reason, [vec![point], others].concat())
}
