//! Names for locations, taken from the way the answer's source refers to them.

use crate::program::primitive::LocationId;
use crate::program::scenario::Source;
use crate::threads::engine;

#[derive(Clone, Default)]
struct Name {
    /// Such as `flag[]` or `turn`.
    pattern: String,
    /// Its index, and how many elements are known, if it is one of an evenly spaced row.
    element: Option<(usize, usize)>,
}

/// Elements this far apart have been padded, so their size says nothing of their indices.
const CACHE_LINE: usize = 64;

pub(super) struct Names(Vec<Name>);

/// Drops what every line repeats.
pub(super) fn tidy(source: &str) -> String {
    let noise = ["workbook::", "sync::", "atomic::", "Ordering::"];
    let text = noise.iter().fold(source.replace(" .", "."), |text, noise| text.replace(noise, ""));
    let mut parts = text.split("self.");
    let start = parts.next().unwrap_or_default().to_owned();
    // Without `self.`, the field of a tuple reads as a number.
    let is_numbered = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
    parts.fold(start, |text, rest| text + if is_numbered(rest) { "self." } else { "" } + rest)
}

/// Such as `a, b and c`.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let items = Vec::from_iter(items);
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Splits `a[i].b` into `a`, `i` and `.b`.
pub(super) fn split_index(path: &str) -> Option<(&str, &str, &str)> {
    let (array, rest) = path.split_once('[')?;
    let (index, field) = rest.rsplit_once(']')?;
    Some((array, index, field))
}

impl Names {
    /// `size_of` gives the bytes of an atomic.
    pub fn new(
        source: &dyn Source,
        threads: usize,
        size_of: impl Fn(LocationId) -> Option<usize>,
    ) -> Self {
        let locations = engine::locations();
        let pattern = |sites: &[crate::program::primitive::Site]| {
            let quotes = sites.iter().filter_map(|site| source.quote(site));
            let paths: Vec<String> = quotes
                .filter_map(|quote| quote.receiver.or(quote.arguments.into_iter().next()))
                .collect();
            let path = paths.iter().find(|path| path.contains("self.")).or(paths.first())?;
            let path = tidy(path.trim_start_matches('&'));
            Some(
                split_index(&path)
                    .map_or(path.clone(), |(array, _, field)| format!("{array}[]{field}")),
            )
        };
        let mut names: Vec<Name> = locations
            .iter()
            .map(|at| Name { pattern: pattern(&at.sites).unwrap_or_default(), element: None })
            .collect();
        for index in 0..names.len() {
            let place = locations[index].place;
            let same =
                (0..names.len()).filter(|&other| names[other].pattern == names[index].pattern);
            let same =
                same.map(|other| locations[other].place).filter(|other| other.block == place.block);
            let mut offsets: Vec<usize> = same.map(|other| other.offset).collect();
            offsets.sort_unstable();
            offsets.dedup();
            let stride = offsets.windows(2).map(|pair| pair[1] - pair[0]).min();
            let size =
                size_of(index as LocationId + 1).filter(|_| names[index].pattern.ends_with("[]"));
            // Bare atomics with gaps between them: some elements were never touched.
            if let Some((size, stride)) =
                size.zip(stride).filter(|&(_, stride)| stride < CACHE_LINE)
                && offsets[offsets.len() - 1] - offsets[0] > size * (offsets.len() - 1)
            {
                let count = offsets[offsets.len() - 1] / size + 1;
                let is_anchored = offsets[0] == 0 && stride.is_multiple_of(size);
                names[index].element = is_anchored.then_some((place.offset / size, count));
                continue;
            }
            // Fewer elements than threads suggests that some were never touched, and then their
            // order says nothing of their indices. At the start of a block, none can lie before.
            let fewest = if offsets[0] == 0 { threads.saturating_sub(1) } else { threads };
            if offsets.len() >= fewest.max(2)
                && offsets.windows(2).all(|pair| pair[1] - pair[0] == offsets[1] - offsets[0])
            {
                names[index].element =
                    offsets.binary_search(&place.offset).ok().map(|rank| (rank, offsets.len()));
            }
        }
        Names(names)
    }

    fn get(&self, location: LocationId) -> Option<&Name> {
        self.0.get((location as usize).checked_sub(1)?).filter(|name| !name.pattern.is_empty())
    }

    pub fn element(&self, location: LocationId) -> Option<(usize, usize)> {
        self.get(location)?.element
    }

    /// Such as `flag[1]`. Nothing if no line of the answer names it.
    pub fn of(&self, location: LocationId) -> Option<String> {
        let Name { pattern, element } = self.get(location)?;
        Some(match element {
            Some((index, _)) if pattern.contains("[]") => {
                pattern.replacen("[]", &format!("[{index}]"), 1)
            }
            Some((index, _)) => format!("{pattern}#{index}"),
            None => pattern.replacen("[]", "[_]", 1),
        })
    }
}
