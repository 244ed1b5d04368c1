//! The table of ratios as bars on a logarithmic scale.

use crate::{Row, rounded};
use std::fmt::Write;

const COLOURS: [&str; 4] = ["#1f6feb", "#d97706", "#6b7280", "#b8bfc9"];
const LEFT: f64 = 150.0;
const TOP: f64 = 64.0;
const DECADE: f64 = 110.0;
const BAR: f64 = 11.0;
/// Where the bars start, a little below 1.
const LOWEST: f64 = 0.5;

fn x_of(ratio: f64) -> f64 {
    LEFT + (ratio / LOWEST).log10().max(0.0) * DECADE
}

pub fn svg(engines: &[&str], rows: &[Row]) -> String {
    let largest = rows
        .iter()
        .flat_map(|row| &row.ratios)
        .flatten()
        .fold(1.0, |largest: f64, ratio| largest.max(*ratio));
    let row_height = BAR * engines.len() as f64 + 10.0;
    let (width, height) = (x_of(largest).max(560.0) + 60.0, TOP + row_height * rows.len() as f64 + 20.0);
    let mut body = String::from(
        r#"<text x="10" y="20" font-size="14">Time as a multiple of hand-written Rust (logarithmic; shorter is faster)</text>"#,
    );
    for (index, (engine, colour)) in engines.iter().zip(COLOURS).enumerate() {
        let x = LEFT + 120.0 * index as f64;
        let _ = write!(
            body,
            "\n<rect x=\"{x}\" y=\"34\" width=\"10\" height=\"10\" fill=\"{colour}\"/><text x=\"{}\" y=\"43\">{engine}</text>",
            x + 14.0
        );
    }
    for ratio in
        std::iter::successors(Some(1.0), |ratio| Some(ratio * 10.0)).take_while(|ratio| *ratio <= largest)
    {
        let (x, bottom) = (x_of(ratio), height - 20.0);
        let _ = write!(
            body,
            "\n<path d=\"M{x:.0} {}V{bottom}\" stroke=\"#ddd\"/><text x=\"{x:.0}\" y=\"{}\" text-anchor=\"middle\">{ratio}×</text>",
            TOP - 6.0,
            bottom + 13.0
        );
    }
    for (index, row) in rows.iter().enumerate() {
        let top = TOP + row_height * index as f64;
        let _ = write!(
            body,
            "\n<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>",
            LEFT - 8.0,
            top + row_height / 2.0,
            row.name
        );
        for (index, (ratio, colour)) in row.ratios.iter().zip(COLOURS).enumerate() {
            let Some(ratio) = ratio else { continue };
            let (end, y) = (x_of(*ratio), top + BAR * index as f64);
            let _ = write!(
                body,
                "\n<rect x=\"{LEFT}\" y=\"{y}\" width=\"{:.0}\" height=\"{}\" fill=\"{colour}\"/>",
                end - LEFT,
                BAR - 1.0
            );
            let _ = write!(
                body,
                "<text x=\"{:.0}\" y=\"{}\" font-size=\"10\">{}</text>",
                end + 4.0,
                y + BAR - 2.0,
                rounded(*ratio)
            );
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}\n</svg>\n"
    )
}
