//! Draws a figure as SVG. It is narrow, with each legend below its chart, so as to read on a phone.

use super::{
    figure::{Chart, Figure, Layer, Style},
    markup::printable,
    scale::Scale,
};
use crate::{Error, Result};
use plotters::{
    coord::{
        Shift,
        ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter},
    },
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

/// Units to a pixel. The back end rounds to whole units, which would make curves wobble.
const U: i32 = 10;
/// This and the other lengths are in pixels.
const WIDTH: i32 = 540;
const FRAME_HEIGHT: i32 = 310;
/// For curves that are stacked, each with its name.
const TALL_FRAME_HEIGHT: i32 = 520;
const MARGIN: i32 = 12;
/// Holds half of the last label of the horizontal axis.
const RIGHT_MARGIN: i32 = 26;
const BELOW_FRAME: i32 = 54;
const LINE: i32 = 21;
/// A generous mean width of a character, as the reader's font is not known.
const CHARACTER: f64 = 8.5;
/// The sample of a line in the legend, with the space after it.
const SAMPLE: i32 = 34;
const FONT: &str = "sans-serif";
const MOST_NAMED_CURVES: usize = 16;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.share(*value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let ticks = self.ticks.iter().filter(|_| !hint.weight().allow_light_points());
        ticks.map(|(value, _)| *value).collect()
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.ends()[0]..self.ends()[1]
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|(tick, _)| tick == value);
        tick.map(|(_, label)| label.clone()).unwrap_or_default()
    }
}

impl Figure {
    pub fn to_svg(&self) -> Result<String> {
        let charts: Vec<PlacedChart> = self.0.iter().map(PlacedChart::new).collect();
        let height: i32 = charts.iter().map(PlacedChart::height).sum();
        let draw = |root: Area| {
            root.fill(&WHITE)?;
            let mut rest = root.clone();
            for chart in &charts {
                let (area, below) = rest.split_vertically(chart.height() * U);
                chart.draw(&area)?;
                rest = below;
            }
            root.present()
        };
        let mut svg = String::new();
        draw(
            SVGBackend::with_string(&mut svg, ((WIDTH * U) as u32, (height * U) as u32))
                .into_drawing_area(),
        )
        .map_err(|error| Error::argument("figure", error.to_string()))?;
        let size = |unit: i32| format!("width=\"{}\" height=\"{}\"", WIDTH * unit, height * unit);
        // Smoothing would show the seams between the cells of a map.
        let svg = svg.replace("<rect ", "<rect shape-rendering=\"crispEdges\" ");
        // Unicode has no capital letter as a subscript.
        let svg = svg.replace("F_L", "F<tspan baseline-shift=\"sub\" font-size=\"75%\">L</tspan>");
        Ok(svg.replacen(&size(U), &size(1), 1))
    }
}

/// A chart with its text broken into lines.
struct PlacedChart<'a> {
    chart: &'a Chart,
    title: Vec<String>,
    physics: Vec<String>,
    /// For each line of the legend, its entries and where each starts.
    legend: Vec<Vec<(i32, &'a Layer, String)>>,
    notes: Vec<String>,
}

fn text_width(text: &str) -> i32 {
    (text.chars().count() as f64 * CHARACTER) as i32
}

/// `text` in lines of at most `length` characters.
fn lines(text: &str, length: usize) -> Vec<String> {
    packed(printable(text).split_whitespace(), length)
}

/// Likewise, from `words` that are broken only if they fill a line.
fn packed<'a>(words: impl Iterator<Item = &'a str>, length: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        for part in word.chars().collect::<Vec<char>>().chunks(length) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + part.len() < length => {
                    line.extend([' '].iter().chain(part))
                }
                _ => lines.push(part.iter().collect()),
            }
        }
    }
    lines
}

impl<'a> PlacedChart<'a> {
    fn new(chart: &'a Chart) -> Self {
        let is_listed = |layer: &&Layer| !layer.label.is_empty() && layer.style != Style::Name;
        let named = || chart.layers.iter().filter(is_listed);
        // Of many curves only some are named; their colours run in order.
        let curves = named().filter(|layer| !layer.is_key()).count();
        let stride = curves.div_ceil(MOST_NAMED_CURVES).max(1);
        let (mut legend, mut next) = (Vec::new(), WIDTH);
        for (index, layer) in named().enumerate() {
            if index % stride != 0 && !layer.is_key() {
                continue;
            }
            let mut label: String = printable(&layer.label).chars().take(54).collect();
            label.extend((layer.label.chars().count() > 54).then_some('…'));
            let width = SAMPLE + text_width(&label);
            if next + width > WIDTH {
                legend.push(Vec::new());
                next = MARGIN;
            }
            legend.last_mut().expect("the first entry opens a line").push((next, layer, label));
            next += width + 18;
        }
        let notes = chart.notes.iter().flat_map(|note| lines(note, 62)).collect();
        let physics = packed(printable(&chart.physics).split_inclusive("; ").map(str::trim), 62);
        Self { chart, title: lines(&chart.title, 52), physics, legend, notes }
    }

    fn frame_top(&self) -> i32 {
        MARGIN + LINE * (self.title.len() + self.physics.len()) as i32 + 6
    }

    fn legend_top(&self) -> i32 {
        self.frame_top() + frame_height(self.chart) + BELOW_FRAME + 8
    }

    fn height(&self) -> i32 {
        self.legend_top() + LINE * (self.legend.len() + self.notes.len()) as i32 + MARGIN
    }

    fn draw(&self, area: &Area) -> Drawn {
        let rows = |top: i32| (top..).step_by(LINE as usize);
        let write = |text: &str, x: i32, y: i32, size: i32| {
            area.draw(&Text::new(text, (x * U, y * U), (FONT, size * U)))
        };
        let mut above = rows(MARGIN);
        self.title.iter().zip(&mut above).try_for_each(|(line, y)| write(line, MARGIN, y, 22))?;
        self.physics.iter().zip(above).try_for_each(|(line, y)| write(line, MARGIN, y + 3, 19))?;
        let above_legend = area.split_vertically((self.legend_top() - 8) * U).0;
        draw_frame(&above_legend.margin(self.frame_top() * U, 0, 0, 0), self.chart)?;
        let mut below = rows(self.legend_top());
        for (line, y) in self.legend.iter().zip(&mut below) {
            for (x, layer, label) in line {
                draw_sample(area, layer, x * U, (y + 6) * U)?;
                write(label, x + SAMPLE, y, 20)?;
            }
        }
        self.notes.iter().zip(below).try_for_each(|(line, y)| write(line, MARGIN, y + 4, 19))
    }
}

fn frame_height(chart: &Chart) -> i32 {
    let is_stacked = chart.layers.iter().any(|layer| layer.style == Style::Name);
    if is_stacked { TALL_FRAME_HEIGHT } else { FRAME_HEIGHT }
}

fn draw_frame(area: &Area, chart: &Chart) -> Drawn {
    let points = || chart.layers.iter().flat_map(|layer| &layer.points);
    let has = |style| chart.layers.iter().any(|layer| layer.style == style);
    let heights = points().flat_map(|[_, y, error]| [y - error, y + error]);
    let y_margin = if has(Style::Cells) { 0.0 } else { 0.04 };
    let y = Scale::around(&chart.y, heights, y_margin, |_| 28.0 / f64::from(frame_height(chart)));
    let widest = y.ticks.iter().map(|(_, label)| text_width(label)).max().unwrap_or(0);
    let left_of_frame = 48 + widest.max(24);
    let frame_width = f64::from(WIDTH - MARGIN - left_of_frame - RIGHT_MARGIN);
    // Curves run to the frame; marks stay clear of it, and names need room.
    let x_margin = match (has(Style::Name), has(Style::Solid)) {
        (true, _) => 0.12,
        (_, true) => 0.0,
        _ => 0.04,
    };
    let x = Scale::around(&chart.x, points().map(|point| point[0]), x_margin, |label| {
        f64::from(text_width(label) + 20) / frame_width
    });
    let ([left, right], [bottom, top]) = (x.ends(), y.ends());
    let mut frame = ChartBuilder::on(area)
        .margin_left(MARGIN * U)
        .margin_right(RIGHT_MARGIN * U)
        .x_label_area_size(BELOW_FRAME * U)
        .y_label_area_size(left_of_frame * U)
        .build_cartesian_2d(x, y)?;
    (frame.configure_mesh().x_desc(&chart.x.label).y_desc(&chart.y.label))
        .label_style((FONT, 20 * U))
        .axis_desc_style((FONT, 21 * U))
        .bold_line_style(RGBColor(228, 228, 228).stroke_width(U as u32))
        .axis_style(BLACK.stroke_width(U as u32))
        .set_all_tick_mark_size(5 * U)
        .draw()?;

    for layer in &chart.layers {
        let pen = pen(layer);
        let line = layer.points.iter().map(|&[x, y, _]| (x, y));
        let dots = |pen: ShapeStyle| line.clone().map(move |at| Circle::new(at, 3 * U, pen));
        match layer.style {
            Style::Dashed | Style::Dotted if layer.points.len() == 1 => {
                frame.draw_series(dots(pen))?
            }
            Style::Solid | Style::Thin if layer.points.len() == 1 => {
                frame.draw_series(dots(pen.filled()))?
            }
            Style::Dashed => frame.draw_series(DashedLineSeries::new(line, 8 * U, 5 * U, pen))?,
            Style::Dotted => frame.draw_series(DashedLineSeries::new(line, 2 * U, 3 * U, pen))?,
            Style::Solid | Style::Thin => frame.draw_series(LineSeries::new(line, pen))?,
            Style::Marked => {
                frame.draw_series(LineSeries::new(line, pen).point_size(3 * U as u32))?
            }
            Style::Crosses => frame.draw_series(line.map(|at| Cross::new(at, 3 * U, pen)))?,
            Style::Points => {
                let bar = |&[x, y, error]: &[f64; 3]| {
                    PathElement::new([(x, y - error), (x, y + error)], pen)
                };
                frame.draw_series(layer.points.iter().map(bar))?;
                frame.draw_series(dots(pen.filled()))?
            }
            Style::Band => {
                let edge = |sign: f64| {
                    layer.points.iter().map(move |&[x, y, error]| (x, y + sign * error))
                };
                let outline: Vec<_> = edge(1.0).chain(edge(-1.0).rev()).collect();
                frame.draw_series([Polygon::new(outline, pen)])?
            }
            Style::Name => {
                let font = (FONT, 18 * U).into_font().color(&pen.color);
                let font = font.pos(Pos::new(HPos::Right, VPos::Center));
                let name = |at| {
                    EmptyElement::at(at)
                        + Text::new(printable(&layer.label), (-4 * U, 0), font.clone())
                };
                frame.draw_series(line.map(name))?
            }
            Style::Cells => {
                let cell = |corners: &[[f64; 3]]| {
                    Rectangle::new([0, 1].map(|i| (corners[i][0], corners[i][1])), pen)
                };
                frame.draw_series(layer.points.chunks_exact(2).map(cell))?
            }
        };
    }
    let outline = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
    frame.draw_series([PathElement::new(outline, BLACK.stroke_width(U as u32))]).map(drop)
}

fn pen(layer: &Layer) -> ShapeStyle {
    let colour = RGBColor(layer.colour[0], layer.colour[1], layer.colour[2]);
    match layer.style {
        Style::Band => colour.mix(0.25).filled(),
        Style::Cells => colour.filled(),
        Style::Thin | Style::Points | Style::Crosses | Style::Name => colour.stroke_width(U as u32),
        Style::Marked => colour.filled().stroke_width(2 * U as u32),
        Style::Solid | Style::Dashed | Style::Dotted => colour.stroke_width(2 * U as u32),
    }
}

/// A bit of the layer for the legend, from (`x`, `y`) to the right.
fn draw_sample(area: &Area, layer: &Layer, x: i32, y: i32) -> Drawn {
    let (pen, middle) = (pen(layer), (x + 13 * U, y));
    let strokes = |length: i32, period: usize| {
        (0..26).step_by(period).try_for_each(|start| {
            area.draw(&PathElement::new([(x + start * U, y), (x + (start + length) * U, y)], pen))
        })
    };
    match layer.style {
        Style::Band | Style::Cells => {
            area.draw(&Rectangle::new([(x, y - 6 * U), (x + 26 * U, y + 6 * U)], pen))
        }
        Style::Points => area.draw(&Circle::new(middle, 3 * U, pen.filled())),
        Style::Crosses => area.draw(&Cross::new(middle, 3 * U, pen)),
        Style::Dashed => strokes(10, 16),
        Style::Dotted => strokes(2, 6),
        Style::Solid | Style::Thin | Style::Marked => strokes(26, 26),
        Style::Name => Ok(()),
    }
}
