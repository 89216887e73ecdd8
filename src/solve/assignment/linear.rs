//! The problem as a mixed-integer linear programme, for other solvers.

use super::Problem;
use super::translation::unserved_penalty;
use crate::flight::{Route, Supply};
use crate::units::Mass;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Equal,
    AtMost,
}

#[derive(Debug)]
pub(crate) struct Constraint {
    pub name: String,
    pub sense: Sense,
    pub limit: f64,
}

/// A variable from zero to `most`.
#[derive(Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub cost: f64,
    pub whole: bool,
    pub most: Option<f64>,
    /// Constraint index and coefficient.
    pub terms: Vec<(usize, f64)>,
}

/// Minimises pounds of fuel. Points and caches are numbered from 1, and stop 0 is no stop.
#[derive(Debug, Default)]
pub(crate) struct LinearModel {
    pub constraints: Vec<Constraint>,
    pub variables: Vec<Variable>,
}

impl LinearModel {
    fn constrain(&mut self, name: String, sense: Sense, limit: f64) -> usize {
        self.constraints.push(Constraint { name, sense, limit });
        self.constraints.len() - 1
    }

    fn add_route(
        &mut self,
        route: &Route,
        point: usize,
        point_row: usize,
        cache_rows: &[Option<usize>],
    ) {
        let visits = Some(self.constraints[point_row].limit);
        let at_cache = |(stop, draw): (usize, Mass)| Some((cache_rows[stop]?, draw.pounds()));
        let [out, back] =
            [route.stops.outbound, route.stops.inbound].map(|stop| stop.map_or(0, |stop| stop + 1));
        let (least, most) = route.outbound_draw;
        let mut terms: Vec<_> = route
            .draws(least)
            .filter_map(at_cache)
            .chain([(point_row, 1.0)])
            .collect();
        if route.stops.is_two_cache() && most > least {
            // The share of the movable draw that is taken outbound: none unless the route is flown.
            let link = self.constrain(format!("link{point}_{out}_{back}"), Sense::AtMost, 0.0);
            terms.push((link, -1.0));
            let moved = [(out - 1, most - least), (back - 1, least - most)]
                .into_iter()
                .filter_map(at_cache);
            self.variables.push(Variable {
                name: format!("split{point}_{out}_{back}"),
                cost: 0.0,
                whole: false,
                most: visits,
                terms: moved.chain([(link, 1.0)]).collect(),
            });
        }
        self.count(
            format!("route{point}_{out}_{back}"),
            route.fuel.pounds(),
            visits,
            terms,
        );
    }

    fn count(&mut self, name: String, cost: f64, most: Option<f64>, terms: Vec<(usize, f64)>) {
        self.variables.push(Variable {
            name,
            cost,
            whole: true,
            most,
            terms,
        });
    }
}

impl Problem {
    /// The routes that the search sees, with repeat visits as a count.
    pub fn linear_model(&self) -> LinearModel {
        let mut model = LinearModel::default();
        let cache_rows = self.add_caches(&mut model);
        let penalty = unserved_penalty(self);
        for (demand, point) in self
            .demands
            .iter()
            .zip(1..)
            .filter(|(demand, _)| !demand.shortlist.is_empty())
        {
            let visits = f64::from(demand.visits);
            let row = model.constrain(format!("point{point}"), Sense::Equal, visits);
            if demand.may_go_without(&self.depots) {
                model.count(
                    format!("unserved{point}"),
                    penalty,
                    Some(visits),
                    vec![(row, 1.0)],
                );
            }
            for route in &demand.shortlist {
                model.add_route(route, point, row, &cache_rows);
            }
        }
        model
    }

    /// Adds each cache's row and its stocking flights, and returns the rows. A station has none.
    fn add_caches(&self, model: &mut LinearModel) -> Vec<Option<usize>> {
        let usable_per_drum = 1.0 / self.depots.drums(Mass::from_pounds(1.0));
        let rows = self
            .depots
            .supplies
            .iter()
            .zip(1..)
            .map(|(supply, number)| {
                let Supply::Drums {
                    stock,
                    per_flight,
                    trip,
                } = *supply
                else {
                    return None;
                };
                let row = model.constrain(
                    format!("cache{number}"),
                    Sense::AtMost,
                    stock as f64 * usable_per_drum,
                );
                if per_flight > 0 {
                    let load = per_flight as f64 * usable_per_drum;
                    model.count(
                        format!("flights{number}"),
                        trip.pounds(),
                        None,
                        vec![(row, -load)],
                    );
                }
                Some(row)
            });
        rows.collect()
    }
}
