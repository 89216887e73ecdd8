//! The bill.

use super::{Card, Reporter, Table};
use crate::keys::HOURLY_COST;
use crate::measure::Cost;
use crate::model::{Objective, Scenario};
use crate::plan::{Plan, Totals};
use crate::units::grouped;

/// In the order of `Bill::parts`.
pub(crate) const BILL_PARTS: [&str; 5] = [
    "Hours flown",
    "Hours billed, not flown",
    "Fuel",
    "Daily fees",
    "Landing fees",
];

/// `52,672 USD`.
pub(crate) fn money(amount: f64, currency: &str) -> String {
    format!("{} {currency}", grouped(amount)).trim_end().into()
}

/// An hourly cost alone is less than half of a usual charter's bill, so it is not called the cost.
pub(crate) fn name_of_cost(scenario: &Scenario) -> &'static str {
    if scenario.settings.has_whole_bill() {
        "Cost"
    } else {
        "Cost of the hours flown"
    }
}

impl Reporter {
    /// An amount of what the scenario keeps least.
    pub fn least(self, scenario: &Scenario, amount: Cost) -> String {
        match scenario.settings.objective {
            Objective::Fuel => self.fuel(amount.in_fuel()),
            Objective::Cost => money(amount.0, scenario.settings.currency()),
        }
    }

    /// Each currency's sum. Empty if nothing has a price.
    pub fn costs(self, totals: &Totals) -> String {
        let sums: Vec<String> = totals
            .costs
            .iter()
            .map(|(sum, currency)| money(*sum, currency))
            .collect();
        match sums.join(" and ") {
            sums if totals.is_cost_partial && !sums.is_empty() => format!(
                "{sums}, and the aircraft with no {}",
                self.word_for(&HOURLY_COST)
            ),
            sums => sums,
        }
    }

    pub(in crate::export) fn add_money(self, card: &mut Card, plan: &Plan) {
        let (totals, scenario) = (plan.totals(), &plan.scenario);
        if totals.costs.is_empty() {
            return;
        }
        let money = |amount: f64| money(amount, scenario.settings.currency());
        let name = name_of_cost(scenario).to_owned()
            + if scenario.past().is_some() {
                ", still to spend"
            } else {
                ""
            };
        card.fact(&name, self.costs(&totals));
        if let Some([likely, late]) = plan.outlook().and_then(|outlook| outlook.bills) {
            card.fact(
                "With the weather",
                format!("{} at 50%, {} at 90%", money(likely), money(late)),
            );
        }
        if let Some((rank, fuel)) = plan
            .yardsticks
            .least_fuel
            .filter(|(rank, _)| rank.serves_as(plan.rank()) && plan.rank() <= *rank)
        {
            let more_fuel = plan.total_fuel() - fuel;
            let beside = match plan.rank().is_clearly_before(rank) {
                true if more_fuel.pounds() >= 1.0 => format!(
                    "saves {}, and burns {} more",
                    money((rank.cost - plan.rank().cost).0),
                    self.fuel(more_fuel)
                ),
                true => format!(
                    "saves {}, and burns no more",
                    money((rank.cost - plan.rank().cost).0)
                ),
                false => "it costs the same".into(),
            };
            card.fact("Beside the least fuel", beside);
        }
    }

    /// A column for each aircraft that costs anything. It has no rows where only the hours are priced.
    pub fn bill(self, plan: &Plan) -> Table {
        let settings = &plan.scenario.settings;
        let fleet =
            settings.fleet.iter().enumerate().map(|(index, aircraft)| {
                (aircraft.name.as_str(), plan.totals_of(Some(index)).bill)
            });
        let mut columns: Vec<_> = fleet
            .filter(|(_, bill)| settings.has_whole_bill() && bill.total() > 0.0)
            .collect();
        if columns.len() > 1 {
            columns.push(("All", plan.totals().bill));
        }
        let row = |(part, name): (usize, &str)| {
            let amounts: Vec<f64> = columns
                .iter()
                .map(|(_, bill)| bill.parts().get(part).copied().unwrap_or(bill.total()))
                .collect();
            let cells = amounts
                .iter()
                .map(|&amount| money(amount, settings.currency()));
            amounts
                .iter()
                .any(|amount| amount.abs() >= 0.5)
                .then(|| std::iter::once(name.into()).chain(cells).collect())
        };
        let names: Vec<&str> = columns.iter().map(|&(name, _)| name).collect();
        let title = if plan.scenario.past().is_some() {
            "The bill, still to spend"
        } else {
            "The bill"
        };
        Table::new(title).texts(&[""]).numbers(&names).rows(
            BILL_PARTS
                .into_iter()
                .chain(["Total"])
                .enumerate()
                .filter_map(row),
        )
    }
}
