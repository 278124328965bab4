//! The identifiers in the invoices, so that evidence is matched on whatever it shares with them.

use gas_tariff_bills::sites::{SiteId, supply_key};
use gas_tariff_model::Error;
use gas_tariff_model::value::{Money, Period};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Run, Table};

use crate::billed::Billed;
use crate::evidence::has_haulage;

/// One identifier of one invoice row.
pub(super) struct Mention {
    pub id: u64,
    /// Tells apart the supplies that share the identifier.
    pub supply: u32,
    /// The days of haulage that the row charges for.
    pub charged: Option<Period>,
}

/// Every identifier in the invoices.
#[derive(Default)]
pub(super) struct Invoiced {
    pub mentions: Vec<Mention>,
    pub has_mirns: bool,
}

impl Invoiced {
    pub fn add(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        let reader = RowReader::new(catalogue, table.mapping(), defaults);
        let read = |reader: &mut RowReader<'_>, chunk: &Chunk<'_>| {
            let mut own = Self::default();
            for row in chunk.rows() {
                // The verdict reports what cannot be read. Here such a row still bills the days that it has.
                let _ = reader.read(&row);
                let (ids, supply) = (SiteId::of(&row), supply_key(&row));
                let is_charge = has_haulage(&reader.request)
                    && !row.mark().0.is_credit()
                    && Billed::of(&row, catalogue.reference())
                        .is_ok_and(|billed| billed.amounts.ex_gst > Money::ZERO);
                let charged = reader.request.period().ok().filter(|_| is_charge);
                own.has_mirns |= ids.mirn != 0;
                own.mentions.extend(ids.each().map(|id| Mention {
                    id,
                    supply: (supply ^ supply >> 32) as u32,
                    charged,
                }));
            }
            own
        };
        table.map_chunks(
            run,
            || reader.clone(),
            read,
            |own| {
                self.has_mirns |= own.has_mirns;
                self.mentions.extend(own.mentions);
                Ok(())
            },
        )?;
        self.mentions.sort_unstable_by_key(|mention| mention.id);
        Ok(())
    }

    pub fn of(&self, id: u64) -> &[Mention] {
        with_key(&self.mentions, id, |mention| mention.id)
    }

    /// Whether it names several supplies, as a customer's name may.
    pub fn is_shared(&self, id: u64) -> bool {
        self.of(id).windows(2).any(|pair| pair[0].supply != pair[1].supply)
    }

    /// The key under which a row of evidence is found. Where both files have MIRNs, nothing else counts.
    pub(crate) fn key_for(&self, ids: SiteId) -> u64 {
        if ids.mirn != 0 && self.has_mirns {
            return ids.mirn;
        }
        ids.each().find(|&id| !self.of(id).is_empty()).unwrap_or(ids.own())
    }
}

/// Those of some sorted items that have a key.
pub(super) fn with_key<T>(items: &[T], key: u64, key_of: impl Fn(&T) -> u64) -> &[T] {
    let rest = &items[items.partition_point(|item| key_of(item) < key)..];
    &rest[..rest.iter().take_while(|item| key_of(item) == key).count()]
}
