//! The aircraft, the sites and the scenario: checked once when read, then immutable.

mod aircraft;
mod attachments;
mod bill;
mod calendar;
mod camp;
mod date_rules;
mod dates;
mod diary;
mod gauge;
mod identity;
mod itinerary;
mod log;
mod rules;
mod scenario;
mod settings;
mod site;
mod stages;

pub(crate) use aircraft::{Aircraft, BaseName, CallLimits, Drum};
pub(crate) use attachments::{Attachments, HeldFile};
pub(crate) use bill::{Bill, FuelPrice, Objective, Price, Tariff, Work};
pub(crate) use camp::{CampLoads, Cargo, Haul, MOST_CAMP_LB, least_useful_pounds, whole_pounds};
pub(crate) use date_rules::{DateRules, Day, Event, Prerequisite, Spacing, Span};
pub(crate) use dates::{
    DateRange, Delivery, MOST_DATED_DAYS, SiteDates, When, days_after, days_between,
};
pub(crate) use diary::{Breach, Diary, Outing};
pub(crate) use gauge::{FuelNeed, Gauge, Stretch, Weight};
pub(crate) use identity::{Issue, LANDED, NOT_YET, OVER, STAYED, Stamp, digest};
pub(crate) use itinerary::{Call, Depot, FlightKind, HandPlan, Itinerary};
pub(crate) use log::{
    Booking, CurrentPlan, FlightReport, Flown, History, Log, LogEntry, Past, Report,
};
pub(crate) use rules::{
    Exchange, LegCost, LegRule, Lift, TimeLimits, carries_team, leg_payloads, within,
};
pub use scenario::Scenario;
pub(crate) use scenario::{MOST_CACHES, MOST_VISITS};
pub(crate) use settings::{Settings, Window};
pub(crate) use site::{Payloads, name_key, name_order};
pub use site::{Role, Site};
pub(crate) use stages::{MOST_MOVES, Stay};
