//! Every workload in one form, whether it is a verb or a world.

use crate::Outcome;
use moo_benchmarks::{Loaded, WORKLOADS, WORLDS};

/// The first seven verbs make up a headline figure, and the worlds another.
const HEADLINE_VERBS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    HeadlineVerb,
    OtherVerb,
    World,
}

impl Group {
    pub fn name_of_mean(self) -> Option<&'static str> {
        match self {
            Self::HeadlineVerb => Some("geometric mean"),
            Self::OtherVerb => None,
            Self::World => Some("worlds' geometric mean"),
        }
    }
}

pub struct Job {
    pub name: &'static str,
    pub size: i64,
    pub group: Group,
    pub by_hand: fn(i64) -> i64,
    pub load: Box<dyn Fn() -> Loaded>,
}

pub fn all() -> Vec<Job> {
    let verbs = WORKLOADS.iter().enumerate().map(|(index, verb)| Job {
        name: verb.name,
        size: verb.size,
        group: if index < HEADLINE_VERBS { Group::HeadlineVerb } else { Group::OtherVerb },
        by_hand: verb.by_hand,
        load: Box::new(|| verb.load()),
    });
    let worlds = WORLDS.iter().map(|world| Job {
        name: world.name,
        size: world.size,
        group: Group::World,
        by_hand: world.by_hand,
        load: Box::new(|| world.load()),
    });
    verbs.chain(worlds).collect()
}

/// The jobs of these names, or all of them if there are no names.
pub fn named(names: &[&str]) -> Outcome<Vec<Job>> {
    let mut jobs = all();
    if let Some(unknown) = names.iter().find(|name| jobs.iter().all(|job| job.name != **name)) {
        let known: Vec<&str> = jobs.iter().map(|job| job.name).collect();
        return Err(format!("no workload is called {unknown}; there are {}", known.join(", ")).into());
    }
    jobs.retain(|job| names.is_empty() || names.contains(&job.name));
    Ok(jobs)
}
