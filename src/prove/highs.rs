//! The one call of HiGHS. Its Rust wrapper has no callbacks, so those are set by the C interface.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsSolutionStatus, Model, RowProblem, Sense};
use highs_sys::{
    Highs_getModelStatus, Highs_setCallback, Highs_startCallback, HighsCallbackDataIn,
    HighsCallbackDataOut, MODEL_STATUS_INFEASIBLE, MODEL_STATUS_OPTIMAL,
    kHighsCallbackMipImprovingSolution, kHighsCallbackMipInterrupt,
};

use super::program::Program;

/// What the solver has to tell.
pub(super) enum Event<'a> {
    /// No solution that is still to be found is worth more than `bound`.
    Progress {
        bound: f64,
        iterations: i64,
        nodes: i64,
    },
    Solution(&'a [f64]),
}

/// Hears each event, and says whether the solver is to stop.
type Listener<'a> = &'a mut dyn FnMut(Event) -> bool;

/// Says whether it has looked at every solution that is worth enough.
pub(super) fn solve(program: &Program, mut listener: Listener) -> bool {
    let Some(mut model) = model(program) else { return false };
    let solver = model.as_mut_ptr();
    // SAFETY: the solver is alive. It calls back only on this thread and within `try_solve`, while
    // nothing else uses `listener`.
    unsafe {
        Highs_setCallback(solver, Some(call_back), (&raw mut listener).cast());
        Highs_startCallback(solver, kHighsCallbackMipInterrupt);
        Highs_startCallback(solver, kHighsCallbackMipImprovingSolution);
    }
    let Ok(solved) = model.try_solve() else { return false };
    // What presolve finds alone is not called back.
    if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
        listener(Event::Solution(solved.get_solution().columns()));
    }
    // SAFETY: the solver is alive.
    let status = unsafe { Highs_getModelStatus(solved.as_ptr()) };
    status == MODEL_STATUS_OPTIMAL || status == MODEL_STATUS_INFEASIBLE
}

/// HiGHS takes a cutoff only as a limit on a cost, so it minimises the opposite of the worth.
fn model(program: &Program) -> Option<Model> {
    let mut problem = RowProblem::default();
    let columns = Vec::from_iter(program.columns.iter().map(|column| {
        let range = column.least..=1.0;
        problem.add_column_with_integrality(-column.worth, range, column.is_whole)
    }));
    for (range, terms) in program.rows() {
        problem.add_row(range, terms.iter().map(|&(at, factor)| (columns[at], factor)));
    }
    let mut model = problem.try_optimise(Sense::Minimise).ok()?;
    model.try_set_option("threads", 1).ok()?;
    model.try_set_option("objective_bound", -program.cutoff).ok()?;
    model.try_set_option("mip_abs_gap", program.tolerance).ok()?;
    model.try_set_option("mip_rel_gap", 0.0).ok()?;
    // The colony has done the work of the heuristics, and the prices that of presolve. Without
    // them, strong branching and most cuts, a proof of a few hundred points is ten times quicker.
    model.try_set_option("presolve", if program.needs_presolve { "on" } else { "off" }).ok()?;
    model
        .try_set_option("mip_pool_soft_limit", if program.has_knapsacks { 100 } else { 1 })
        .ok()?;
    model.try_set_option("mip_pscost_minreliable", 0).ok()?;
    model.try_set_option("mip_heuristic_effort", 0.0).ok()?;
    for option in [
        "mip_allow_cut_separation_at_nodes",
        "mip_detect_symmetry",
        "mip_heuristic_run_feasibility_jump",
        "mip_heuristic_run_rens",
        "mip_heuristic_run_rins",
        "mip_heuristic_run_root_reduced_cost",
    ] {
        model.try_set_option(option, false).ok()?;
    }
    Some(model)
}

unsafe extern "C" fn call_back(
    kind: c_int,
    _message: *const c_char,
    told: *const HighsCallbackDataOut,
    answer: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: HiGHS passes its own two structs, a solution of the size that it states, and the
    // pointer that `solve` gave it.
    unsafe {
        let (listener, told) = (&mut *listener.cast::<Listener>(), &*told);
        if kind == kHighsCallbackMipInterrupt {
            let (iterations, nodes) = (told.mip_total_lp_iterations, told.mip_node_count);
            let stops =
                listener(Event::Progress { bound: -told.mip_dual_bound, iterations, nodes });
            (*answer).user_interrupt = stops.into();
        } else if !told.mip_solution.is_null() {
            let size = told.mip_solution_size as usize;
            listener(Event::Solution(std::slice::from_raw_parts(told.mip_solution, size)));
        }
    }
}
