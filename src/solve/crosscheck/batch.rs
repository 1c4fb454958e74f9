//! Checking many problems, and keeping count.

use serde::{Serialize, Serializer};

use super::{Contestant, Disagreement, Mistake, Verdict, compare, shrink};
use crate::formats::board;
use crate::game::Problem;
use crate::run::{Error, Halt, Limits, Work};
use crate::solve::Options;

/// A problem, and where it came from.
pub(crate) struct Case {
    pub name: String,
    pub problem: Problem,
}

/// How a cross-check of many problems came out. As JSON it is what `crosscheck --json` prints.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The problems put to both solvers.
    pub checked: usize,
    /// Those on which both answered, and neither's plan refutes the other.
    pub agreed: usize,
    /// Those on which a solver said "unknown".
    pub undecided: usize,
    /// One for each of the rest.
    pub disagreements: Vec<Finding>,
    /// What ended the check early.
    pub stopped: Option<String>,
}

/// A [`Disagreement`], shrunk, with where it came from.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The name of the problem that it was shrunk from.
    pub source: String,
    /// The solver at fault.
    pub solver: String,
    /// What it did.
    #[serde(flatten)]
    pub mistake: Mistake,
    /// The shrunk problem.
    #[serde(serialize_with = "as_board_file")]
    pub problem: Problem,
    /// False if shrinking was cut short.
    pub minimal: bool,
    /// Where the command saved the problem.
    pub(crate) file: Option<String>,
}

fn as_board_file<S: Serializer>(problem: &Problem, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&board::write(problem))
}

/// Hears of a check as it goes.
pub(crate) trait Listener {
    fn note(&mut self, _note: String) {}

    fn found(&mut self, _finding: &mut Finding) -> Result<(), Error> {
        Ok(())
    }
}

impl Listener for () {}

/// Two solvers, and how far to go in comparing them.
pub(crate) struct Batch<'a> {
    pub solvers: [&'a dyn Contestant; 2],
    /// Their switch stops the check, and their watch shows it.
    pub options: &'a Options,
    pub total: usize,
    pub ends_at_a_disagreement: bool,
}

impl Batch<'_> {
    pub fn check(
        &self,
        cases: impl Iterator<Item = Case>,
        listener: &mut dyn Listener,
    ) -> Result<Summary, Error> {
        let Options { cancel, watch, .. } = self.options;
        let until_cancelled = Limits::default().until(cancel);
        let _shown = watch.begin(Work::Checking, Some(self.total));
        let mut summary = Summary::default();
        for Case { name, problem } in cases {
            let going = until_cancelled.check().map_err(Halt::from);
            match going.and_then(|()| compare(&problem, self.solvers)) {
                Ok(Verdict::Agreed) => summary.agreed += 1,
                Ok(Verdict::Undecided(solver)) => {
                    summary.undecided += 1;
                    listener.note(format!("{name}: undecided, as {solver} said \"unknown\""));
                }
                Ok(Verdict::Disagreed(found)) => {
                    listener.note(format!("{name}: a disagreement; shrinking it"));
                    let mut finding = self.shrunk(name, *found);
                    listener.found(&mut finding)?;
                    summary.disagreements.push(finding);
                }
                Err(Halt::Stopped(stop)) => {
                    summary.stopped = Some(stop.to_string());
                    break;
                }
                Err(Halt::Failed(error)) => return Err(error),
            }
            summary.checked += 1;
            if self.ends_at_a_disagreement && !summary.disagreements.is_empty() {
                break;
            }
            watch.report(Work::Checking, summary.checked);
        }
        Ok(summary)
    }

    fn shrunk(&self, source: String, mut found: Disagreement) -> Finding {
        shrink(&mut found, self.solvers, self.options);
        Finding {
            source,
            solver: found.solver,
            mistake: found.mistake,
            problem: found.problem,
            minimal: found.minimal,
            file: None,
        }
    }
}
