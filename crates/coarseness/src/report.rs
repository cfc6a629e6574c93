//! Scores, shuffles and classes in words and as tables.

use itertools::Itertools;
use planopt_tables::wording::{counted, printable, quoted, text_csv};

use crate::each_class::lowest;
use crate::{ClassScore, Options, Shuffles};

/// A line of the summary, after its name.
pub type Note = (&'static str, String);

/// A score or a discrepancy: a count, or a share with three decimals.
pub fn shown(score: f64, options: &Options) -> String {
    if options.balanced { format!("{score:.3}") } else { score.to_string() }
}

/// A p-value, with the digits that it needs.
pub fn shown_p(p_value: f64) -> String {
    format!("{p_value:.2e}").parse().unwrap_or(p_value).to_string()
}

/// A bound, rounded up unless its score meets it.
fn shown_bound(bound: f64, score: f64, options: &Options) -> String {
    shown(if bound == score { bound } else { (1000.0 * bound).ceil() / 1000.0 }, options)
}

pub fn islands(surpluses: &[f64], options: &Options) -> Note {
    let extremes = surpluses.iter().map(|surplus| surplus.abs()).minmax().into_option();
    let range = match extremes.map(|(least, most)| (shown(least, options), shown(most, options))) {
        Some((least, most)) if least != most => {
            format!(", with discrepancies from {least} to {most}")
        }
        _ => String::new(),
    };
    ("islands", format!("{}{range}", surpluses.len()))
}

/// How the shuffles score.
struct Spread {
    least: f64,
    /// Of an even number, the greater of the middle two.
    median: f64,
    most: f64,
    /// None can score more than this.
    bound: f64,
}

impl Spread {
    fn of(shuffles: &Shuffles) -> Option<Self> {
        let scores = shuffles.scores.iter().copied().sorted_by(f64::total_cmp).collect_vec();
        Some(Self {
            least: *scores.first()?,
            median: scores[scores.len() / 2],
            most: *scores.last()?,
            bound: shuffles.bounds.iter().copied().reduce(f64::max)?,
        })
    }
}

/// Where a solution of this `value` stands among its shuffles, and how much of that is proved.
pub fn shuffles(shuffles: &Shuffles, value: f64, options: &Options) -> Vec<Note> {
    let Some(spread) = Spread::of(shuffles) else {
        return vec![("shuffles", "none was done in time; raise --time-limit".into())];
    };
    let count = shuffles.scores.len();
    let done = match options.shuffles.filter(|&asked| asked > count) {
        Some(asked) => format!("{count} of {asked} were done in time"),
        None => count.to_string(),
    };
    let [least, median, most, score] = [spread.least, spread.median, spread.most, shuffles.score]
        .map(|score| shown(score, options));
    let real = match shuffles.score == value {
        true => format!("the real labels' {score}"),
        false => format!("the {score} that the same effort finds for the real labels"),
    };
    let rank = format!(
        "{} of them at or above {real}: p = {}",
        shuffles.reaching(),
        shown_p(shuffles.p_value)
    );
    let mut notes = vec![
        ("shuffles", format!("{done}, with scores from {least} to {most} and the median {median}")),
        ("rank", rank),
    ];
    if shuffles.proved() == count {
        notes.push(("proved", "the score of every shuffle is optimal".into()));
    } else {
        let bound = shown_bound(spread.bound, spread.most, options);
        let proved = shuffles.proved();
        notes.push((
            "proved",
            format!("{proved} of their scores to be optimal, and none to exceed {bound}"),
        ));
    }
    if shuffles.proved() < count || shuffles.score < shuffles.bound {
        notes.push(("", format!("optimal scores would give p = {}", p_range(shuffles))));
    }
    notes
}

fn p_range(shuffles: &Shuffles) -> String {
    shuffles.p_range.into_iter().map(shown_p).dedup().join(" to ")
}

/// The table of classes, in columns.
pub fn classes(classes: &[ClassScore], options: &Options) -> Vec<Note> {
    let mut titles = vec!["points", "score", "bound", "islands"];
    if options.shuffles.is_some() {
        titles.extend(["shuffles", "median", "best", "at most", "p", "p if optimal"]);
    }
    // The names come last, since their width on a terminal is not known.
    let header = (titles.iter().map(|&title| title.to_owned()).collect_vec(), "class".to_owned());
    let rows = classes.iter().map(|class| (cells(class, options), printable(&class.class)));
    let rows = std::iter::once(header).chain(rows).collect_vec();
    let width =
        |column: usize| rows.iter().filter_map(|row| row.0.get(column)).map(String::len).max();
    let widths = (0..titles.len()).filter_map(width).collect_vec();
    let line = |(cells, name): &(Vec<String>, String)| {
        let cells = cells.iter().map(String::as_str).chain(std::iter::repeat("-"));
        format!(
            "{}  {name}",
            widths.iter().zip(cells).map(|(width, cell)| format!("{cell:>width$}")).join("  ")
        )
    };
    let names = std::iter::once("classes").chain(std::iter::repeat(""));
    let proved = classes.iter().filter(|class| class.score == class.bound).count();
    let mut notes = Vec::from_iter(lowest(classes).map(|class| ("lowest", quoted(&class.class))));
    notes.extend(names.zip(rows.iter().map(line)));
    let mut proofs = format!("{proved} of {} to be optimal", counted(classes.len(), "score"));
    if options.shuffles.is_some() {
        let all = classes.iter().filter_map(|class| class.solution.shuffles.as_ref());
        let count: usize = all.clone().map(|shuffles| shuffles.scores.len()).sum();
        proofs +=
            &format!(", and {} of the shuffles' {count}", all.map(Shuffles::proved).sum::<usize>());
    }
    notes.push(("proved", proofs));
    notes
}

fn cells(class: &ClassScore, options: &Options) -> Vec<String> {
    let mut cells = vec![
        class.points.to_string(),
        shown(class.score, options),
        shown_bound(class.bound, class.score, options),
        class.solution.islands.len().to_string(),
    ];
    let Some(shuffles) = &class.solution.shuffles else { return cells };
    cells.push(shuffles.scores.len().to_string());
    if let Some(spread) = Spread::of(shuffles) {
        cells.extend([
            shown(spread.median, options),
            shown(spread.most, options),
            shown_bound(spread.bound, spread.most, options),
            shown_p(shuffles.p_value),
            p_range(shuffles),
        ]);
    }
    cells
}

/// The table of classes as CSV, with all digits.
pub fn classes_csv(classes: &[ClassScore], options: &Options) -> String {
    let mut titles = vec!["class", "points", "status", "score", "bound", "islands"];
    if options.shuffles.is_some() {
        titles.extend([
            "shuffles",
            "shuffles_proved",
            "shuffles_median",
            "shuffles_best",
            "shuffles_bound",
        ]);
        titles.extend(["compared_score", "p_value", "p_least", "p_most"]);
    }
    let row = |class: &ClassScore| {
        let status = if class.score == class.bound { "optimal" } else { "feasible" };
        let mut numbers = vec![class.score, class.bound, class.solution.islands.len() as f64];
        if let Some(shuffles) = &class.solution.shuffles {
            numbers.extend([shuffles.scores.len(), shuffles.proved()].map(|count| count as f64));
            if let Some(spread) = Spread::of(shuffles) {
                numbers.extend([
                    spread.median,
                    spread.most,
                    spread.bound,
                    shuffles.score,
                    shuffles.p_value,
                ]);
                numbers.extend(shuffles.p_range);
            }
        }
        let mut cells = vec![class.class.clone(), class.points.to_string(), status.to_owned()];
        cells.extend(numbers.iter().map(f64::to_string));
        cells.resize(titles.len(), String::new());
        cells
    };
    text_csv(&titles, classes.iter().map(row))
}
