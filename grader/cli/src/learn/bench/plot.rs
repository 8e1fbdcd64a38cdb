//! The measurements as a bar chart: a panel for each level of contention, each with its own scale.

use super::{Measurement, Results};
use crate::page::escape;
use std::fmt::Write;

const WIDTH: usize = 720;
const ROW: usize = 24;
const BAR_START: f64 = 220.0;
const BAR_ROOM: f64 = 430.0;
/// The locks that are there for comparison come last.
const BASELINES: usize = 2;

pub fn svg(results: &Results) -> String {
    let title = escape(&results.title());
    let mut body = String::new();
    let mut y = 56;
    for level in results.levels() {
        let rows: Vec<&Measurement> =
            results.measurements.iter().filter(|row| row.contention == level).collect();
        let scale = BAR_ROOM / rows.iter().map(|row| row.max_per_second).fold(1.0, f64::max);
        y += ROW + 8;
        let level = escape(level);
        let _ =
            writeln!(body, r#"<text x="16" y="{y}" font-weight="bold">{level} contention</text>"#);
        for (index, row) in rows.iter().enumerate() {
            y += ROW;
            let colour = if index + BASELINES < rows.len() { "#d9730d" } else { "#8193a5" };
            body += &bar(row, y, scale, colour);
        }
    }
    let height = y + ROW;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="sans-serif" font-size="13" fill="#222">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-size="16" font-weight="bold">{title}</text>
<text x="16" y="48">Million critical sections a second: median, least and most. Each panel has its own scale.</text>
{body}</svg>
"##
    )
}

/// One labelled bar, with a line across the range of the runs. `y` is the text's baseline.
fn bar(row: &Measurement, y: usize, scale: f64, colour: &str) -> String {
    let x = |per_second: f64| BAR_START + per_second * scale;
    let (least, most) = (x(row.min_per_second), x(row.max_per_second));
    let broken = if row.lost_updates > 0 { " (broken)" } else { "" };
    format!(
        r##"<text x="{label}" y="{y}" text-anchor="end">{lock}{broken}</text>
<rect x="{BAR_START}" y="{top}" width="{length:.1}" height="18" fill="{colour}"/>
<path d="M{least:.1} {middle}H{most:.1}" stroke="#222"/>
<text x="{value:.1}" y="{y}">{millions:.2}</text>
"##,
        label = BAR_START - 8.0,
        lock = escape(&row.lock),
        top = y - 14,
        middle = y - 5,
        length = row.per_second * scale,
        value = most + 6.0,
        millions = row.per_second / 1e6,
    )
}
