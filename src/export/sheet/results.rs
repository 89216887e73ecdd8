//! The sheets of a plan and of a comparison.

use super::season::{EXACT, READABLE};
use super::{Cell, Sheet};
use crate::export::report::{BILL_PARTS, LOADS_NOTE, NOTICE, Reporter, label};
use crate::export::{Card, Edition, Subject};
use crate::model::{Aircraft, FlightKind};
use crate::plan::{CacheTally, Plan};
use crate::study::{Alternative, Comparison};
use crate::units::{Distance, Mass};
use crate::wording::Voice;

/// The one sheet that a CSV file holds.
pub(in crate::export) fn main(edition: &Edition) -> Sheet {
    match edition.subject {
        Subject::Comparison(comparison) => Tables::of(edition).alternatives(comparison),
        _ => Tables::of(edition).flights(),
    }
}

pub(in crate::export) fn days(edition: &Edition) -> Sheet {
    Tables::of(edition).days(EXACT)
}

pub(in crate::export) fn log(edition: &Edition) -> Sheet {
    Tables::of(edition).log(EXACT)
}

pub(in crate::export) fn all(edition: &Edition) -> Vec<Sheet> {
    let (tables, plan) = (Tables::of(edition), edition.subject.plan());
    if let Subject::Comparison(comparison) = edition.subject {
        return vec![tables.alternatives(comparison)];
    }
    let mut sheets = vec![
        tables.summary(edition),
        tables.flights(),
        tables.legs("Legs", plan.flights()),
        tables.caches(),
        tables.days(READABLE),
        tables.ledger(),
    ];
    let others = [
        tables.legs("Stocking legs", plan.stocking_flights()),
        tables.legs("Ferry legs", plan.ferry_flights()),
        tables.legs("Cargo legs", plan.cargo_flights()),
        tables.fleet(),
        tables.bill(),
        tables.cautions(),
        tables.left_out(),
        tables.faults(),
        tables.counts(),
        tables.deliveries(),
        tables.log(READABLE),
        tables.changes(),
        tables.names(),
    ];
    sheets.extend(others.into_iter().filter(|sheet| !sheet.rows.is_empty()));
    sheets
}

pub(super) struct Tables<'a> {
    pub reporter: Reporter,
    pub plan: &'a Plan,
    pub fingerprint: &'a str,
}

impl<'a> Tables<'a> {
    fn of(edition: &'a Edition<'a>) -> Self {
        Self {
            reporter: edition.reporter,
            plan: edition.subject.plan(),
            fingerprint: &edition.fingerprint,
        }
    }

    /// Fills `{fuel}`, `{mass}` and `{distance}` in with their units.
    fn heading(&self, text: &str) -> String {
        let units = self.reporter.units;
        text.replace("{fuel}", self.reporter.fuel_unit())
            .replace("{mass}", units.mass_unit())
            .replace("{distance}", units.distance_unit())
    }

    /// `headings` have bars between them, and a plus before each that is totalled.
    pub fn sheet(
        &self,
        name: &'static str,
        headings: &str,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Sheet {
        let totalled = headings
            .split('|')
            .enumerate()
            .filter(|(_, text)| text.starts_with('+'))
            .map(|(column, _)| column)
            .collect();
        Sheet {
            totalled,
            ..Sheet::new(
                name,
                headings
                    .split('|')
                    .map(|text| self.heading(text.trim_start_matches('+'))),
                rows,
            )
        }
    }

    pub fn mass(&self, mass: Mass) -> Cell {
        Cell::Amount(self.reporter.units.mass_value(mass))
    }

    pub fn fuel(&self, fuel: Mass) -> Cell {
        Cell::Amount(self.reporter.fuel_value(fuel))
    }

    pub fn distance(&self, distance: Distance) -> Cell {
        Cell::Figure(self.reporter.units.distance_value(distance), 1)
    }

    fn summary(&self, edition: &Edition) -> Sheet {
        let (plan, totals, card) = (self.plan, self.plan.totals(), edition.summary());
        let mut rows: Vec<(String, Cell)> = card
            .warnings
            .into_iter()
            .map(|text| ("Warning".into(), text.into()))
            .collect();
        let (full, empty) = plan.drums_afterwards();
        let figures = [
            ("Season", card.title.into()),
            ("Aircraft and method", card.subtitle.into()),
            ("Proof", self.reporter.proof(plan).into()),
            ("Visits wanted", plan.scenario.visits().into()),
            ("Visits served", plan.served().into()),
            ("Total fuel ({fuel})", self.fuel(plan.total_fuel())),
            ("Research fuel ({fuel})", self.fuel(plan.research_fuel())),
            ("Stocking fuel ({fuel})", self.fuel(plan.stocking_fuel())),
            (
                "Stocking flights",
                totals.flights_of(FlightKind::Stocking).into(),
            ),
            (
                "Research flying (h)",
                Cell::Figure(totals.hours_of(FlightKind::Research), 2),
            ),
            (
                "Stocking flying (h)",
                Cell::Figure(totals.hours_of(FlightKind::Stocking), 2),
            ),
            ("Drums to load at home", totals.drums_to_load.into()),
            ("Full drums left", full.into()),
            ("Empties to bring back", empty.into()),
        ];
        rows.extend(figures.map(|(name, value)| (self.heading(name), value)));
        for kind in FlightKind::ALL
            .into_iter()
            .filter(|&kind| kind > FlightKind::Stocking && totals.flights_of(kind) > 0)
        {
            let name = self.heading(&format!("Fuel for {} flights ({{fuel}})", kind.word()));
            rows.push((name, self.fuel(plan.fuel_of(kind))));
        }
        rows.extend(
            totals
                .costs
                .iter()
                .map(|(cost, currency)| (format!("Cost ({currency})"), Cell::Figure(*cost, 0))),
        );
        rows.extend(
            Some(plan.days().len() as u64)
                .filter(|&days| days > 0)
                .map(|days| ("Flying days".into(), days.into())),
        );
        rows.extend(
            self.reporter
                .outlook(plan)
                .map(|outlook| ("Will it fit?".into(), outlook.into())),
        );
        rows.extend(
            self.reporter
                .cost_of_locks(plan)
                .map(|cost| ("Locks".into(), cost.into())),
        );
        let mut money = Card::default();
        self.reporter.add_money(&mut money, plan);
        // Programs read the row that is called Cost, so that keeps its name even where it is only for the hours.
        let is_said = usize::from(plan.scenario.settings.has_whole_bill());
        rows.extend(
            money
                .facts
                .into_iter()
                .skip(is_said)
                .map(|fact| (fact.name, fact.value.into())),
        );
        rows.extend(
            self.reporter
                .cost_of_dates(plan)
                .map(|cost| ("The dates cost".into(), cost.into())),
        );
        for row in self.reporter.books(plan).rows {
            rows.push((
                format!("{}: flown, to fly, whole season", row[0]),
                row[1..].join("; ").into(),
            ));
        }
        let assumptions = self.reporter.assumptions(plan);
        rows.extend(
            assumptions
                .facts
                .into_iter()
                .map(|fact| (fact.name, fact.value.into())),
        );
        rows.extend(
            [
                ("Assumed", assumptions.subtitle),
                ("Fuel to load", LOADS_NOTE.into()),
            ]
            .map(|(name, text)| (name.into(), text.into())),
        );
        rows.extend([
            ("Fingerprint".into(), edition.fingerprint.as_str().into()),
            ("Notice".into(), NOTICE.into()),
        ]);
        self.sheet(
            "Summary",
            "Item|Value",
            rows.into_iter()
                .map(|(name, value)| vec![name.into(), value]),
        )
    }

    fn caches(&self) -> Sheet {
        let row = |cache: &CacheTally| {
            let (site, stock) = (&cache.site, cache.site.stock_drums);
            let names = [
                site.name.as_str().into(),
                site.role.word().into(),
                site.position.to_string().into(),
                self.fuel(cache.draw),
            ];
            let drums = [
                cache.drums_needed,
                stock,
                cache.drums_to_fly,
                cache.drums_left,
                cache.empties,
                cache.drums_per_flight,
                cache.stocking_flights,
            ];
            names
                .into_iter()
                .chain(drums.map(Cell::from))
                .chain([self.fuel(cache.stocking_fuel), cache.drums_sent_on.into()])
                .collect()
        };
        let headings = "Cache|Role|Position|+Draw ({fuel})|+Drums needed|+Drums on hand|+Drums to fly|+Full drums left|+Empties|Drums per flight|\
            +Stocking flights|+Stocking fuel ({fuel})|+Drums sent on";
        let due = self
            .plan
            .caches()
            .iter()
            .map(|cache| Some(cache.drums_due).filter(|&drums| drums > 0).into());
        self.sheet("Caches", headings, self.plan.caches().iter().map(row))
            .with_column("Drums due", due)
    }

    fn fleet(&self) -> Sheet {
        let (scenario, fleet) = (&self.plan.scenario, &self.plan.scenario.settings.fleet);
        let row = |index: usize| {
            let (totals, base) = (
                self.plan.totals_of(Some(index)),
                scenario.base_name(&fleet[index].base),
            );
            let counts = [
                totals.visits,
                totals.flights_of(FlightKind::Research),
                totals.flights_of(FlightKind::Stocking),
            ]
            .map(Cell::from);
            let cost = [
                totals.cost().map(|it| Cell::Figure(it.0, 0)).into(),
                totals.cost().map(|it| it.1.as_str()).into(),
            ];
            [fleet[index].name.as_str().into(), base.as_str().into()]
                .into_iter()
                .chain(counts)
                .chain([Cell::Figure(totals.hours(), 2), self.fuel(totals.fuel)])
                .chain(cost)
                .collect()
        };
        let headings = "Aircraft|Base|+Visits|+Research flights|+Stocking flights|+Time (h)|+Fuel ({fuel})|Cost|Currency";
        self.sheet(
            "Aircraft",
            headings,
            (0..fleet.len()).filter(|_| fleet.len() > 1).map(row),
        )
    }

    /// What is still to be spent.
    fn bill(&self) -> Sheet {
        let settings = &self.plan.scenario.settings;
        let row = |(index, aircraft): (usize, &Aircraft)| {
            let bill = self.plan.totals_of(Some(index)).bill;
            let amounts = bill
                .parts()
                .into_iter()
                .chain([bill.total()])
                .map(Cell::Amount);
            std::iter::once(aircraft.name.as_str().into())
                .chain(amounts)
                .chain([settings.currency().into()])
                .collect()
        };
        let fleet = settings
            .fleet
            .iter()
            .enumerate()
            .filter(|_| settings.has_whole_bill());
        self.sheet(
            "Bill",
            &format!("Aircraft|+{}|+Total|Currency", BILL_PARTS.join("|+")),
            fleet.map(row),
        )
    }

    fn cautions(&self) -> Sheet {
        let cautions = self.plan.risks().cautions.iter();
        self.sheet(
            "Cautions",
            "Site|Flight|Caution",
            cautions.map(|it| {
                vec![
                    it.site.name.as_str().into(),
                    it.flight.map(|it| it as u64).into(),
                    self.reporter.caution(self.plan, it).into(),
                ]
            }),
        )
    }

    fn changes(&self) -> Sheet {
        let revisions = self.plan.revisions().into_iter().flatten();
        self.sheet(
            "Changes",
            "Id|Change",
            revisions.map(|it| {
                vec![
                    (it.id() as u64).into(),
                    self.reporter.revision(self.plan, it).into(),
                ]
            }),
        )
    }

    fn left_out(&self) -> Sheet {
        let (scenario, unserved) = (&self.plan.scenario, self.plan.unserved().iter());
        let rows = unserved.map(|it| {
            vec![
                it.point.name.as_str().into(),
                u64::from(it.visits).into(),
                self.reporter.reason(scenario, it).into(),
            ]
        });
        self.sheet("Out of reach", "Site|Visits left out|Why", rows)
    }

    fn faults(&self) -> Sheet {
        let faults = self.plan.faults();
        self.sheet(
            "Faults",
            "Site|Fault",
            faults.iter().map(|fault| {
                vec![
                    fault.site.name.as_str().into(),
                    self.reporter.fault(fault).into(),
                ]
            }),
        )
    }

    fn alternatives(&self, comparison: &Comparison) -> Sheet {
        let row = |alternative: &Alternative| {
            let (plan, totals) = (&alternative.plan, alternative.plan.totals());
            vec![
                label(alternative, Voice::Files).into(),
                plan.served().into(),
                self.fuel(plan.total_fuel()),
                totals.drums_to_load.into(),
                totals.flights_of(FlightKind::Stocking).into(),
                plan.status().word().into(),
                self.reporter.effect(plan, &alternative.difference).into(),
            ]
        };
        let headings = "Alternative|Visits served|Total fuel ({fuel})|Drums to load|Stocking flights|Status|Beside today's plan";
        let cost =
            |alternative: &Alternative| alternative.difference.after.cost.map(Cell::Amount).into();
        self.sheet("Alternatives", headings, comparison.alternatives().map(row))
            .with_column("Cost", comparison.alternatives().map(cost))
    }
}
