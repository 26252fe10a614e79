//! A drawing of a solution, in the problem's own coordinates with y pointing up.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

type Point = (f64, f64);

/// The Okabe-Ito colours, which readers with any colour vision can tell apart.
pub const PALETTE: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

#[derive(Clone, Copy, Debug)]
pub enum Ink {
    Dark,
    Faint,
    Colour(usize),
    /// A colour pale enough to write on.
    Tint(usize),
}

impl Ink {
    fn colour(self) -> RGBAColor {
        match self {
            Self::Dark => RGBColor(40, 40, 40).into(),
            Self::Faint => RGBColor(205, 205, 205).into(),
            Self::Colour(index) => PALETTE[index % PALETTE.len()].into(),
            Self::Tint(index) => PALETTE[index % PALETTE.len()].mix(0.4),
        }
    }
}

#[derive(Debug)]
enum Shape {
    Area,
    Line,
    Dot,
    Label(String),
}

/// Shapes, scaled to fit the page when they are written.
#[derive(Debug, Default)]
pub struct Picture {
    shapes: Vec<(Shape, Vec<Point>, Ink)>,
}

const MARGIN: f64 = 30.0;
const LINE_HEIGHT: f64 = 18.0;
const CHARACTER_WIDTH: f64 = 8.0;
/// The side of a drawing in pixels, unless its labels need more room.
const USUAL_SIDE: f64 = 760.0;
const LABEL_SIDE: f64 = 20.0;
/// With more labels than this the drawing is a grid, whose cells should not fill the page.
const FEW_LABELS: usize = 8;
const LARGEST_CELL: f64 = 60.0;

impl Picture {
    pub(crate) fn area(&mut self, corners: &[Point], ink: Ink) {
        self.shapes.push((Shape::Area, corners.to_vec(), ink));
    }

    pub(crate) fn line(&mut self, points: &[Point], ink: Ink) {
        self.shapes.push((Shape::Line, points.to_vec(), ink));
    }

    pub(crate) fn dot(&mut self, at: Point, ink: Ink) {
        self.shapes.push((Shape::Dot, vec![at], ink));
    }

    pub(crate) fn label(&mut self, at: Point, text: impl ToString) {
        self.shapes.push((Shape::Label(text.to_string()), vec![at], Ink::Dark));
    }

    /// The unit square of a grid's cell, with row 0 on top and `text` in its middle.
    pub(crate) fn cell(
        &mut self,
        row: usize,
        column: usize,
        fill: Option<Ink>,
        text: impl ToString,
    ) {
        let (x, y) = (column as f64, -(row as f64));
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)]
            .map(|(dx, dy)| (x + dx, y + dy));
        fill.into_iter().for_each(|ink| self.area(&corners, ink));
        self.line(&corners, Ink::Faint);
        self.label((x, y), text);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// The shapes under the lines of `caption`.
    pub(crate) fn to_svg(&self, caption: &str) -> anyhow::Result<String> {
        let extent = |axis: fn(&Point) -> f64| {
            let points = self.shapes.iter().flat_map(|shape| &shape.1);
            points.map(axis).minmax().into_option().unwrap_or_default()
        };
        let ((left, right), (bottom, top)) = (extent(|point| point.0), extent(|point| point.1));
        let labels = self.shapes.iter().filter(|shape| matches!(shape.0, Shape::Label(_))).count();
        let page = (LABEL_SIDE * (labels as f64).sqrt()).max(USUAL_SIDE);
        let largest_unit = if labels > FEW_LABELS { LARGEST_CELL } else { page };
        let scale = (page / (right - left).max(top - bottom)).min(largest_unit);
        let header = MARGIN + LINE_HEIGHT * caption.lines().count() as f64;
        let longest = caption.lines().map(|line| line.chars().count()).max().unwrap_or(0);
        let width = ((right - left) * scale).max(CHARACTER_WIDTH * longest as f64) + 2.0 * MARGIN;
        let height = (top - bottom) * scale + header + 2.0 * MARGIN;
        let place = |&(x, y): &Point| {
            (((x - left) * scale + MARGIN) as i32, ((top - y) * scale + header + MARGIN) as i32)
        };

        let mut svg = String::new();
        let page =
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
        page.fill(&WHITE)?;
        let font = ("monospace", 16).into_font().color(&Ink::Dark.colour());
        for (line, index) in caption.lines().zip(0..) {
            // SVG would collapse runs of plain spaces.
            page.draw_text(
                &line.replace("  ", "\u{a0}\u{a0}"),
                &font,
                (MARGIN as i32, (MARGIN + LINE_HEIGHT * f64::from(index)) as i32),
            )?;
        }
        for (shape, points, ink) in &self.shapes {
            let points = points.iter().map(place).collect_vec();
            match shape {
                Shape::Area => page.draw(&Polygon::new(points, ink.colour()))?,
                Shape::Line => page.draw(&PathElement::new(points, ink.colour()))?,
                Shape::Dot => page.draw(&Circle::new(points[0], 4, ink.colour().filled()))?,
                Shape::Label(text) => page.draw_text(
                    text,
                    &font.pos(Pos::new(HPos::Center, VPos::Center)),
                    points[0],
                )?,
            }
        }
        drop(page);
        Ok(svg)
    }
}
