//! Forked tasks, on a clock that moves only when asked to.

use super::MemoryWorld;
use crate::{Exception, Task};
use std::collections::BTreeMap;
use std::time::Duration;

#[derive(Default)]
pub(super) struct Queue {
    now: Duration,
    /// By the time due and then by id, which is the order of forking.
    waiting: BTreeMap<(Duration, i64), Task>,
    /// The id of the task being run, or 0.
    pub(super) running: i64,
}

impl Queue {
    pub(super) fn push(&mut self, delay: Duration, task: Task) {
        self.waiting.insert((self.now.saturating_add(delay), task.id()), task);
    }

    /// Whether there was such a task to remove.
    pub(super) fn kill(&mut self, id: i64) -> bool {
        let before = self.waiting.len();
        self.waiting.retain(|_, task| task.id() != id);
        self.waiting.len() < before
    }
}

impl MemoryWorld {
    /// How many forked tasks are waiting.
    #[must_use]
    pub fn pending_tasks(&self) -> usize {
        self.tasks.waiting.len()
    }

    /// Runs the tasks now waiting, soonest first, without sleeping. Those that they fork wait.
    ///
    /// # Errors
    ///
    /// The first error that a task does not catch. The tasks after it still wait.
    pub fn run_tasks(&mut self) -> Result<(), Exception> {
        let waiting: Vec<(Duration, i64)> = self.tasks.waiting.keys().copied().collect();
        waiting.into_iter().try_for_each(|key| self.run_task(key))
    }

    /// Moves the clock on without sleeping, and runs each task that falls due, new ones too.
    ///
    /// Tasks that keep forking with no delay keep it from returning. `time()` stays the real time.
    ///
    /// # Errors
    ///
    /// The first error that a task does not catch. The clock stops there, and later tasks wait.
    pub fn advance(&mut self, time: Duration) -> Result<(), Exception> {
        let end = self.tasks.now.saturating_add(time);
        while let Some(&key) = self.tasks.waiting.keys().next().filter(|(due, _)| *due <= end) {
            self.run_task(key)?;
        }
        self.tasks.now = self.tasks.now.max(end);
        Ok(())
    }

    fn run_task(&mut self, key: (Duration, i64)) -> Result<(), Exception> {
        // An earlier task may have killed this one.
        let Some(task) = self.tasks.waiting.remove(&key) else { return Ok(()) };
        self.tasks.now = self.tasks.now.max(key.0);
        let outer = std::mem::replace(&mut self.tasks.running, task.id());
        let outcome = task.run(self);
        self.tasks.running = outer;
        outcome.map(drop)
    }
}
