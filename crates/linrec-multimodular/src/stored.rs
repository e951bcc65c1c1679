//! The images of a batch in the checkpoint: for each, its prime, its shape and its residues.

use linrec_context::Context;
use linrec_modular::Prime;

use crate::Image;

const STEM: &str = "batch-";

fn record(context: &Context, number: usize) -> Context {
    context.within(|| format!("{STEM}{number}"))
}

/// The context whose record holds a batch's unfinished work.
pub(crate) fn unfinished(context: &Context, number: usize) -> Context {
    record(context, number).within(|| "unfinished".to_owned())
}

/// The numbers of the batches that have a record, ascending.
pub(crate) fn numbers(context: &Context) -> Vec<usize> {
    context.records.saved_parts(STEM)
}

pub(crate) fn save(context: &Context, number: usize, images: &[Image]) {
    let lists =
        |image: &Image| [vec![image.prime.get()], image.shape.clone(), image.residues.clone()];
    record(context, number).records.save(|| images.iter().flat_map(lists).collect());
    unfinished(context, number).records.discard();
}

pub(crate) fn load(context: &Context, number: usize) -> Option<Vec<Image>> {
    record(context, number).records.load(|lists| {
        let image = |lists: &[Vec<u64>]| match lists {
            [prime, shape, residues] => Some(Image {
                prime: Prime::new(*prime.first()?)?,
                shape: shape.clone(),
                residues: residues.clone(),
            }),
            _ => None,
        };
        lists.chunks(3).map(image).collect()
    })
}
