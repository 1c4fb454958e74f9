//! What the command adds to the library's flags: Ctrl-C, a display of progress, and `auto` for people.

use super::progress::WATCH;
use super::stopping::CTRL_C;
pub(super) use crate::flags::solver::{
    BackendArgs, LimitArgs, SatArgs, SolverArgs, VariationArgs, seconds,
};
use crate::solve::{Engine, Options};

/// These `options`, so that Ctrl-C cancels their run and a terminal shows its progress.
pub(super) fn attended(options: Options) -> Options {
    Options {
        cancel: CTRL_C.clone(),
        watch: WATCH.clone(),
        ..options
    }
}

impl SolverArgs {
    /// Scripts that read `json`, or that set up the SAT route, rely on SAT being the one to answer.
    pub(super) fn options(&self, json: bool) -> anyhow::Result<Options> {
        let mut options = attended(self.to_options()?);
        let expects_sat = json || self.proof.is_some() || self.sat.is_named();
        if self.engine.is_none() && !expects_sat {
            options.engine = Engine::Auto;
        }
        Ok(options)
    }
}

impl SatArgs {
    pub(super) fn options(&self) -> anyhow::Result<Options> {
        Ok(attended(self.to_options(Engine::Sat)?))
    }
}

impl LimitArgs {
    pub(super) fn options(&self) -> Options {
        attended(self.to_options())
    }
}
