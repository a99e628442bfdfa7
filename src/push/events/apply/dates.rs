//! Deletes, changes and adds an event's dates. What pass Culture refuses is noted, and the rest
//! goes on.

use chrono::NaiveDateTime;
use serde_json::{Map, Value, json};

use super::Writer;
use crate::clock::Time;
use crate::passculture::{Error, Result};
use crate::push::Operation;
use crate::push::events::deletion::Deletion;
use crate::push::events::plan::{Addition, Edit, Plan};
use crate::push::events::seats::Seats;

impl Writer<'_, '_, '_> {
    pub(super) async fn write_dates(&mut self, plan: &Plan) -> Result<()> {
        let Some(event) = self.offer.id.filter(|_| !plan.is_empty()) else { return Ok(()) };
        let deletions = self.deletions(plan);
        self.offer.deleting.clone_from(&deletions);
        self.store_intent().await?;
        for deletion in &deletions {
            self.delete_date(event, deletion).await?;
        }
        self.add_tariffs(event, plan).await?;
        for edit in &plan.edits {
            self.edit_date(event, edit).await?;
        }
        self.add_dates(event, &plan.additions).await
    }

    pub(super) fn preview_dates(&mut self, plan: &Plan) {
        for deletion in self.deletions(plan) {
            self.report_deletion(&deletion);
        }
        for edit in &plan.edits {
            self.report_edit(edit);
        }
        self.report_additions(plan.additions.len());
    }

    /// Each with its proof, and what it costs.
    fn deletions(&self, plan: &Plan) -> Vec<Deletion> {
        let deletions = plan.deletions.iter().map(|(date, proof)| Deletion {
            date_id: date.id,
            title: self.title().into(),
            start: date.beginning_datetime,
            tariff: date.price_category.label.clone(),
            at: self.work.now(),
            proof: proof.clone(),
            cost: self.work.bookings.stake(&self.offer, date),
            booking_ids: self.work.bookings.ids(date),
        });
        deletions.collect()
    }

    async fn delete_date(&mut self, event: i64, deletion: &Deletion) -> Result<()> {
        let outcome = self.client.delete_date(event, deletion.date_id).await;
        if self.unless_refused(outcome)?.is_some() {
            deletion.record(self.work.job.app, self.work.job.venue.siret).await?;
            self.offer.dates.retain(|date| date.id != deletion.date_id);
            self.report_deletion(deletion);
        }
        self.offer.deleting.retain(|other| other.date_id != deletion.date_id);
        Ok(())
    }

    async fn add_tariffs(&mut self, event: i64, plan: &Plan) -> Result<()> {
        if plan.new_tariffs.is_empty() {
            return Ok(());
        }
        let outcome = self.client.add_price_categories(event, &plan.new_tariffs).await;
        let added = self.unless_refused(outcome)?.unwrap_or_default();
        self.offer.price_categories.extend(added);
        Ok(())
    }

    async fn edit_date(&mut self, event: i64, edit: &Edit) -> Result<()> {
        let Some(fields) = self.edited_fields(edit) else { return Ok(()) };
        let outcome = self.client.edit_date(event, edit.date.id, &fields).await;
        if self.came_too_late(&outcome, edit.limit) {
            return Ok(());
        }
        let Some(edited) = self.unless_refused(outcome)? else { return Ok(()) };
        if edit.start.is_some() {
            self.offer.limits_by_hand.remove(&edited.id);
        }
        if let Some(date) = self.offer.dates.iter_mut().find(|date| date.id == edited.id) {
            *date = edited;
        }
        self.report_edit(edit);
        Ok(())
    }

    /// A booking limit may pass while its request waits. That is no fault: the next plan has another.
    fn came_too_late<T>(&self, outcome: &Result<T>, limit: Option<Time>) -> bool {
        matches!(outcome, Err(Error::Refused(_))) && limit.is_some_and(|at| at <= self.client.now())
    }

    /// `None` if its new tariff was refused.
    fn edited_fields(&self, edit: &Edit) -> Option<Map<String, Value>> {
        let category = match &edit.tariff {
            Some(tariff) => Some(self.offer.category_of(tariff)?),
            None => None,
        };
        let fields = [
            ("beginningDatetime", edit.start.map(|start| json!(start))),
            ("bookingLimitDatetime", edit.limit.map(|limit| json!(limit))),
            ("quantity", edit.seats.map(quantity)),
            ("priceCategoryId", category.map(Value::from)),
        ];
        Some(fields.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect())
    }

    async fn add_dates(&mut self, event: i64, additions: &[Addition]) -> Result<()> {
        let dates: Vec<_> = additions.iter().filter_map(|one| self.new_date(one)).collect();
        if dates.is_empty() {
            return Ok(());
        }
        let outcome = self.client.add_dates(event, dates).await;
        if self.came_too_late(&outcome, additions.iter().map(|one| one.limit).min()) {
            return Ok(());
        }
        let added = self.unless_refused(outcome)?.unwrap_or_default();
        self.report_additions(added.len());
        self.offer.dates.extend(added);
        Ok(())
    }

    /// `None` if its tariff was refused.
    fn new_date(&self, addition: &Addition) -> Option<Value> {
        Some(json!({
            "idAtProvider": addition.tags.id_at_provider(self.offer.generation),
            "beginningDatetime": addition.start,
            "bookingLimitDatetime": addition.limit,
            "priceCategoryId": self.offer.category_of(&addition.tariff)?,
            "quantity": quantity(addition.seats),
        }))
    }

    fn report_deletion(&mut self, Deletion { start, cost, .. }: &Deletion) {
        self.report(Operation::DeleteDate { start: self.local(*start), seats: cost.seats });
    }

    fn report_edit(&mut self, edit: &Edit) {
        let start = self.local(edit.date.beginning_datetime);
        let seats = edit.seats.unwrap_or(edit.date.counts.left());
        self.report(match edit.start {
            Some(new_start) => Operation::MoveDate { start, new_start: self.local(new_start) },
            None if seats == Some(0) && edit.tariff.is_none() => Operation::CloseDate { start },
            None => Operation::ChangeDate { start },
        });
    }

    fn report_additions(&mut self, count: usize) {
        if count > 0 {
            self.report(Operation::AddDates { count });
        }
    }

    fn local(&self, time: Time) -> NaiveDateTime {
        time.with_timezone(&self.work.job.venue.zone).naive_local()
    }
}

fn quantity(seats: Seats) -> Value {
    seats.map_or("unlimited".into(), Value::from)
}
