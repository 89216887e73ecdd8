//! The problem behind a plan in free MPS, for any mixed-integer solver.

use std::io::Write;

use super::Made;
use crate::flight::Network;
use crate::plan::{Plan, list_routes};
use crate::solve::Budget;
use crate::solve::assignment::{Coverage, LinearModel, Sense};

const OBJECTIVE: &str = "fuel_lb";

pub(super) fn write(plan: &Plan, notice: &str) -> Made<Vec<u8>> {
    let problem = list_routes(
        &Network::new(&plan.scenario),
        plan.scope.has_two_caches(),
        &Budget::default(),
    );
    let LinearModel {
        constraints,
        variables,
    } = problem.linear_model();
    let mut out = Vec::new();
    writeln!(
        out,
        "* Written by fuelcache. Its docs/solver.md explains the rows and columns.\n* {notice}"
    )?;
    if problem.coverage() != Coverage::Whole {
        writeln!(
            out,
            "* The season is large, so only each point's most promising routes are listed."
        )?;
    }
    if plan.scenario.priorities().len() > 1 {
        writeln!(
            out,
            "* Every visit counts the same here, whatever its priority."
        )?;
    }
    for (what, sites) in [
        ("point", &plan.scenario.points[..]),
        ("cache", &plan.scenario.caches[..]),
    ] {
        for (index, site) in sites.iter().enumerate() {
            writeln!(out, "* {what} {}: {}", index + 1, site.name.escape_debug())?;
        }
    }
    writeln!(out, "NAME fuelcache\nROWS\n N {OBJECTIVE}")?;
    for row in &constraints {
        writeln!(
            out,
            " {} {}",
            if row.sense == Sense::Equal { 'E' } else { 'L' },
            row.name
        )?;
    }
    writeln!(out, "COLUMNS")?;
    for run in variables.chunk_by(|a, b| a.whole == b.whole) {
        let marker = |edge: &str| {
            if run[0].whole {
                format!(" MARKER 'MARKER' '{edge}'\n")
            } else {
                String::new()
            }
        };
        write!(out, "{}", marker("INTORG"))?;
        for variable in run {
            writeln!(out, " {} {OBJECTIVE} {}", variable.name, variable.cost)?;
            for (row, coefficient) in &variable.terms {
                writeln!(
                    out,
                    " {} {} {coefficient}",
                    variable.name, constraints[*row].name
                )?;
            }
        }
        write!(out, "{}", marker("INTEND"))?;
    }
    writeln!(out, "RHS")?;
    for row in constraints.iter().filter(|row| row.limit != 0.0) {
        writeln!(out, " RHS {} {}", row.name, row.limit)?;
    }
    writeln!(out, "BOUNDS")?;
    for variable in &variables {
        // Some readers take a whole variable with no stated bound to be 0 or 1.
        match variable.most {
            Some(most) => writeln!(out, " UP BOUND {} {most}", variable.name)?,
            None => writeln!(out, " PL BOUND {}", variable.name)?,
        }
    }
    writeln!(out, "ENDATA")?;
    Ok(out)
}
