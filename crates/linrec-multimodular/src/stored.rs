//! The images of a batch in the checkpoint.

use linrec_context::{Payload, Records};
use linrec_modular::Prime;

use crate::{Image, Rank};

const STEM: &str = "batch-";

fn record(records: &Records, number: usize) -> Records {
    records.within(|| format!("{STEM}{number}"))
}

/// The record that holds a batch's unfinished work.
pub(crate) fn unfinished(records: &Records, number: usize) -> Records {
    record(records, number).within(|| "unfinished".to_owned())
}

/// The numbers of the batches that have a record, ascending.
pub(crate) fn numbers(records: &Records) -> Vec<usize> {
    records.saved_parts(STEM)
}

pub(crate) fn save(records: &Records, number: usize, images: &[Image]) {
    record(records, number).save(|| encode(images));
    unfinished(records, number).discard();
}

pub(crate) fn load(records: &Records, number: usize) -> Option<Vec<Image>> {
    record(records, number).load(decode)
}

/// For each image: its prime, its rank and its residues.
fn encode(images: &[Image]) -> Payload {
    let mut payload = Payload::default();
    for image in images {
        payload.push(vec![image.prime.get()]);
        payload.push(image.rank.0.clone());
        payload.push(image.residues.clone());
    }
    payload
}

fn decode(mut payload: Payload) -> Option<Vec<Image>> {
    let mut images = Vec::new();
    while let Some(prime) = payload.pop() {
        let prime = Prime::new(*prime.first()?)?;
        images.push(Image { prime, rank: Rank(payload.pop()?), residues: payload.pop()? });
    }
    Some(images)
}
