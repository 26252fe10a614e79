//! The two plots of the HTML page, as SVG.

use std::ops::Range;

use anyhow::Result;
use itertools::Itertools;
use plotters::prelude::*;

use super::row::Row;
use crate::contest::problem::PALETTE;

/// A logarithmic axis has no zero.
const SHORTEST: f64 = 1e-6;
const FONT: (&str, u32) = ("sans-serif", 16);

/// From the power of ten below the times to the one above.
fn decades(times: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) =
        times.map(|time| time.max(SHORTEST)).minmax().into_option().unwrap_or((0.001, 0.1));
    10_f64.powf(least.log10().floor())..10_f64.powf(most.log10().floor() + 1.0)
}

fn duration(seconds: &f64) -> String {
    match *seconds {
        ..0.000_99 => format!("{:.0} µs", seconds * 1e6),
        ..0.99 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.0} s"),
    }
}

/// For each row, the time it needs to solve its easiest n cases.
pub fn cactus(rows: &[&Row]) -> Result<String> {
    let curve = |row: &&Row| {
        let times = row.case_seconds.iter().flatten().copied().sorted_by(f64::total_cmp);
        let totals = times.scan(0.0, |total, time| {
            *total += time;
            Some(total.max(SHORTEST))
        });
        (1_usize..).zip(totals).collect_vec()
    };
    let curves = rows.iter().map(curve).collect_vec();
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (980, 460)).into_drawing_area();
    page.fill(&WHITE)?;
    let (plot, legend) = page.split_horizontally(660);
    let times = decades(curves.iter().flatten().map(|point| point.1)).log_scale();
    let cases = 0..rows.first().map_or(1, |row| row.cases);
    let mut chart = ChartBuilder::on(&plot)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(76)
        .build_cartesian_2d(cases, times)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_desc("cases solved")
        .y_desc("total time")
        .y_label_formatter(&duration)
        .draw()?;
    for (index, (row, curve)) in rows.iter().zip(curves).enumerate() {
        let style = PALETTE[index % PALETTE.len()].stroke_width(2);
        // Once the colours run out they return, dashed.
        let dash = if index < PALETTE.len() { (10_000, 0) } else { (6, 4) };
        chart.draw_series(curve.last().map(|&end| Circle::new(end, 3, style.filled())))?;
        chart.draw_series(DashedLineSeries::new(curve, dash.0, dash.1, style))?;
        let y = 26 + 24 * index as i32;
        legend.draw(&plotters::element::DashedPathElement::new(
            [(0, y), (26, y)],
            dash.0,
            dash.1,
            style,
        ))?;
        legend.draw(&Text::new(row.label(), (34, y - 6), FONT))?;
    }
    drop((chart, plot, legend, page));
    Ok(svg)
}

/// A point for each case that either row solved. A case that one did not solve lies on the edge.
pub fn scatter(smt: &Row, sat: &Row) -> Result<String> {
    let range = decades(smt.case_seconds.iter().chain(&sat.case_seconds).flatten().copied());
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (560, 530)).into_drawing_area();
    page.fill(&WHITE)?;
    let axis = || range.clone().log_scale();
    let mut chart = ChartBuilder::on(&page)
        .margin(24)
        .x_label_area_size(44)
        .y_label_area_size(76)
        .build_cartesian_2d(axis(), axis())?;
    (chart.configure_mesh().light_line_style(TRANSPARENT).label_style(FONT))
        .x_desc(format!("SMT: {}", smt.label()))
        .y_desc(format!("SAT: {}", sat.label()))
        .x_label_formatter(&duration)
        .y_label_formatter(&duration)
        .draw()?;
    chart.draw_series(LineSeries::new(
        [(range.start, range.start), (range.end, range.end)],
        BLACK.mix(0.5),
    ))?;
    let place = |time: &Option<f64>| time.map_or(range.end, |time| time.max(SHORTEST));
    let cases = smt.case_seconds.iter().zip(&sat.case_seconds).filter(|(x, y)| x.or(**y).is_some());
    chart.draw_series(cases.map(|(x, y)| {
        Circle::new(
            (place(x), place(y)),
            3,
            PALETTE[usize::from(x.and(*y).is_none())].mix(0.6).filled(),
        )
    }))?;
    drop((chart, page));
    Ok(svg)
}
