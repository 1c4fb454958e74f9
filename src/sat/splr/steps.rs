//! splr, driven a few conflicts at a time.
//!
//! Nothing can interrupt `solve`, but with a time-out of zero it returns after learning [`STEP`]
//! clauses, before it deletes or shortens any. So between steps we can look at the limits, and at
//! every clause that it ever learns. In exchange, the upkeep that it would do then is ours.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use splr::assign::property::Tusize::NumConflict;
use splr::assign::{PropagateIF, TrailSavingIF, VarManipulateIF, VarSelectIF};
use splr::cdb::property::Tusize::NumLearnt;
use splr::cdb::{ClauseDBIF, ReductionType};
use splr::solver::{RestartIF, SolverEvent, StageManager};
use splr::types::{
    ActivityIF, CNFDescription, Clause, ClauseIF, FlagIF, FlagVar, Instantiate, PropertyDereference,
};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError};

use super::pieces::Clauses;
use crate::cnf::{Advice, Lit};
use crate::run::{Error, Halt, Limits, Stop};

/// The clauses learnt in one call of `solve`, as splr fixes it.
const STEP: usize = 32;
/// A patience with restarts that no step uses up.
const NO_RESTARTS: usize = 1 << 30;
/// The learnt clauses that a fixed order keeps before it forgets any.
const MOST_KEPT: usize = 100_000;
/// splr keeps its place in a clause in 16 bits. In a longer one it can miss a literal, and so
/// call a satisfiable formula unsatisfiable.
const LONGEST_CLAUSE: usize = u16::MAX as usize;
/// It doubles a variable's number in an `i32`, and takes the top bit of a clause's number as a flag.
const MOST_VARIABLES: usize = (1 << 30) - 1;
const MOST_CLAUSES: usize = (1 << 31) - 1;

const BYTES_PER_VARIABLE: usize = 200;
/// Its watches and its allocation, apart from the literals.
const BYTES_PER_LIVE_CLAUSE: usize = 64;

/// The true literals, or `None` if the clauses are unsatisfiable.
type Answer = Option<Vec<i32>>;

pub(super) struct Stepper {
    solver: Solver,
    limits: Limits,
    /// splr's own schedule of upkeep, which each call of `solve` would start again.
    stages: StageManager,
    /// The literals that it decides first, in order. With none, it goes by its own heuristics.
    order: Vec<Lit>,
    /// Until it is taken.
    advice: Option<Advice>,
    /// Set where loading was enough to refute the clauses.
    is_refuted: bool,
    /// How many of splr's clauses have been looked at. It never reuses a clause's place.
    seen: usize,
    bytes: usize,
    pub(super) longest_clause: usize,
}

/// Refuses what splr's 32-bit numbers cannot name.
pub(super) fn check_numbers(variables: usize, clauses: usize) -> Result<(), Stop> {
    if variables <= MOST_VARIABLES && clauses <= MOST_CLAUSES {
        return Ok(());
    }
    Err(Stop::Limit(format!(
        "splr cannot hold {variables} variables and {clauses} clauses (see --backend)"
    )))
}

impl Stepper {
    pub fn load(clauses: Clauses, proof: Option<PathBuf>, limits: Limits) -> Result<Self, Stop> {
        check_numbers(clauses.variables, clauses.count)?;
        let config = Config {
            quiet_mode: true,
            c_timeout: 0.0,
            use_certification: proof.is_some(),
            io_pfile: proof.unwrap_or_default(),
            ..Config::default()
        };
        let size = CNFDescription {
            num_of_variables: clauses.variables,
            num_of_clauses: clauses.count,
            ..CNFDescription::default()
        };
        let mut solver = Solver::instantiate(&config, &size);
        // This only sizes the variable eliminator, which is off and yet is built at every step.
        solver.state.cnf.num_of_variables = 0;
        let mut is_refuted = false;
        for (index, clause) in clauses.iter().enumerate() {
            limits.check_at(index)?;
            if solver
                .add_clause(clause)
                .is_err_and(|error| error == SolverError::EmptyClause)
            {
                is_refuted = true;
                break;
            }
        }
        let mut stepper = Self {
            seen: solver.cdb.len(),
            solver,
            limits,
            stages: StageManager::new(STEP),
            order: Vec::new(),
            advice: None,
            is_refuted,
            bytes: 0,
            longest_clause: LONGEST_CLAUSE,
        };
        stepper.stages.initialize(STEP);
        stepper.weigh();
        Ok(stepper)
    }

    pub fn with(self, advice: Advice) -> Self {
        let advice = Some(advice).filter(|advice| !advice.order.is_empty());
        Self { advice, ..self }
    }

    /// Makes it decide these literals before any others, each time the first that is still open.
    ///
    /// splr takes the most active variable, and activities that do not decay are never rewarded either.
    /// A restart would only lead back to the same place, so there is none within a step.
    fn fix_order(&mut self, order: Vec<Lit>) {
        let Solver { asg, state, .. } = &mut self.solver;
        asg.update_activity_decay(1.0);
        state.restart.set_stage_parameters(NO_RESTARTS);
        // Those that it has given itself are below 1.
        for (rank, lit) in (1..).zip(order.iter().rev()) {
            asg.set_activity(lit.variable(), 1.0 + f64::from(rank) / order.len() as f64);
        }
        self.order = order;
    }

    /// Adds to `conflicts` as it goes.
    pub fn solve(mut self, conflicts: &AtomicU64) -> Result<Answer, Halt> {
        let mut learnt = 0;
        while !self.is_refuted {
            self.limits.check()?;
            let before = self.solver.asg.derefer(NumConflict);
            if let Some(advice) = self
                .advice
                .take_if(|advice| advice.after_conflicts <= before)
            {
                self.fix_order(advice.order);
            }
            // splr would try the value that each last had, which for most of them is false.
            for lit in &self.order {
                let variable = self.solver.asg.var_mut(lit.variable());
                variable.set(FlagVar::PHASE, lit.dimacs() > 0);
            }
            let result = self.solver.solve();
            let spent = self.solver.asg.derefer(NumConflict) - before;
            conflicts.fetch_add(spent as u64, Ordering::Relaxed);
            // A model is checked later, so it stands however it was found.
            if let Ok(Certificate::SAT(model)) = result {
                return Ok(Some(model));
            }
            self.inspect_learnt()?;
            match result {
                Ok(_) => self.is_refuted = true,
                Err(SolverError::TimeOut) => {
                    (self.limits).check_memory("what splr has learnt", self.bytes)?;
                    learnt += STEP;
                    if self.stages.stage_ended(learnt) {
                        self.end_stage(learnt);
                    }
                }
                Err(other) => return Err(Error::Fault(format!("splr failed: {other:?}")).into()),
            }
        }
        self.solver.save_certification();
        Ok(None)
    }

    /// Stops at a clause that splr cannot hold: all that it has concluded since is in doubt.
    fn inspect_learnt(&mut self) -> Result<(), Stop> {
        let Solver { asg, cdb, .. } = &mut self.solver;
        for clause in cdb.iter_mut().skip(self.seen) {
            if clause.len() > self.longest_clause {
                return Err(Stop::Limit(format!(
                    "splr learnt a clause of {} literals, and is not reliable past {} (see --backend)",
                    clause.len(),
                    self.longest_clause
                )));
            }
            trim(clause);
            self.bytes += bytes_of(clause);
        }
        self.seen = cdb.len();
        check_numbers(asg.num_vars, self.seen)
    }

    /// Rephases, simplifies, forgets clauses and retunes, on splr's schedule and with its settings.
    fn end_stage(&mut self, learnt: usize) {
        let (Solver { asg, cdb, state }, stages) = (&mut self.solver, &mut self.stages);
        asg.clear_saved_trail();
        if self.order.is_empty() {
            asg.select_rephasing_target();
        }
        if asg.clear_asserted_literals(cdb).is_err() {
            self.is_refuted = true;
            return;
        }
        let new_cycle = stages.prepare_new_stage(learnt);
        let config = &state.config;
        let forgotten = match new_cycle {
            Some(_) => ReductionType::LBDonALL(config.cls_rdc_lbd, config.cls_rdc_rm2),
            None => ReductionType::RASonADD(stages.num_reducible(config.cls_rdc_rm1)),
        };
        // In a fixed order, a clause that is forgotten soon has to be learnt again.
        let is_crowded = cdb.derefer(NumLearnt) > MOST_KEPT || self.bytes > self.limits.memory / 2;
        if self.order.is_empty() || is_crowded {
            cdb.reduce(asg, forgotten);
        }
        if self.order.is_empty() {
            self.retune(new_cycle == Some(true));
        }
        self.weigh();
    }

    fn retune(&mut self, is_new_segment: bool) {
        let (Solver { asg, state, .. }, stages) = (&mut self.solver, &self.stages);
        let age = if is_new_segment {
            state.restart.set_segment_parameters(stages.max_scale());
            stages.current_segment()
        } else {
            stages.current_stage() - stages.cycle_starting_stage()
        };
        asg.update_activity_decay(1.0 - 1.0 / (20 + 2 * age) as f64);
        asg.handle(SolverEvent::Stage(stages.current_scale()));
        state.restart.set_stage_parameters(stages.current_scale());
    }

    /// Counts the memory afresh, and frees the room that splr keeps in every clause it has deleted.
    fn weigh(&mut self) {
        self.bytes = self.solver.asg.num_vars * BYTES_PER_VARIABLE;
        for clause in self.solver.cdb.iter_mut() {
            if clause.is_dead() {
                trim(clause);
            }
            self.bytes += bytes_of(clause);
        }
    }
}

/// A copy has no spare room.
fn trim(clause: &mut Clause) {
    *clause = clause.clone();
}

fn bytes_of(clause: &Clause) -> usize {
    let live = usize::from(!clause.is_dead()) * BYTES_PER_LIVE_CLAUSE;
    size_of::<Clause>() + live + clause.len() * size_of::<i32>()
}
