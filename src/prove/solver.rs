//! Runs HiGHS on a thread of its own, so that a run can end while it ignores its callbacks.
//!
//! Those threads never end, and wait for the next program instead: with MinGW, the destructors of
//! HiGHS's thread-local data may run after that data is freed.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::highs::{self, Event};
use super::program::Program;
use crate::clock::Clock;

/// Between looks at the clock.
const WAIT: Duration = Duration::from_millis(20);
const STACK: usize = 64 << 20;
/// A node takes about as long as this many simplex iterations.
const NODE_ITERATIONS: i64 = 20;

/// The share of its work that an impatient solve always gets.
const PATIENCE: f64 = 0.1;

type Job = Box<dyn FnOnce() -> Box<dyn FnOnce()> + Send>;

static IDLE: Mutex<Vec<Sender<Job>>> = Mutex::new(Vec::new());
static BUSY: AtomicUsize = AtomicUsize::new(0);

/// Whether a solver that was left behind has yet to notice.
pub(crate) fn is_solving() -> bool {
    BUSY.load(Ordering::SeqCst) > 0
}

pub(super) enum News {
    /// No solution is worth more than this, or than the cutoff.
    Bound(f64),
    Solution(Vec<f64>),
}

enum Message {
    News(News),
    End(Ending),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Ending {
    /// Whether no solution passes the cutoff and those that were told.
    pub(super) is_complete: bool,
    /// Simplex iterations times the program's size.
    pub(super) work: f64,
}

/// What ends a solve early, and at the same step on every run.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) work: f64,
    /// Whether it also ends once its gap closes too slowly for that work.
    pub(super) is_impatient: bool,
    /// A solution that is worth this much.
    pub(super) enough: f64,
}

impl Limits {
    /// A gap closes ever more slowly: in a solve that ends in time, by more than the root of the
    /// share of the work.
    fn are_reached(self, work: f64, closed: f64) -> bool {
        let spent = work / self.work;
        spent > 1.0 || (self.is_impatient && spent > PATIENCE && closed < spent.sqrt())
    }
}

/// Solves until it is done, or the limits or the clock end it.
pub(super) fn solve(
    program: Arc<Program>,
    limits: Limits,
    clock: Clock,
    mut hear: impl FnMut(News),
) -> Ending {
    let (sender, messages) = channel();
    let is_left = Arc::new(AtomicBool::new(false));
    let stop = Arc::clone(&is_left);
    start(Box::new(move || {
        let (mut work, mut best, mut last_bound) = (0.0, program.cutoff, f64::INFINITY);
        let mut first_gap = None;
        let tell = |news| drop(sender.send(Message::News(news)));
        let is_complete = highs::solve(&program, &mut |event| {
            match event {
                Event::Progress { bound, iterations, nodes } => {
                    work = (iterations + NODE_ITERATIONS * nodes) as f64 * program.size() as f64;
                    if iterations > 0 && bound.is_finite() {
                        first_gap.get_or_insert(bound - best);
                    }
                    if bound < last_bound && bound.is_finite() {
                        last_bound = bound;
                        tell(News::Bound(bound.max(best)));
                    }
                }
                Event::Solution(values) if program.worth(values) > best => {
                    best = program.worth(values);
                    tell(News::Solution(values.to_vec()));
                }
                Event::Solution(_) => (),
            }
            let closed = first_gap.map_or(1.0, |first| 1.0 - (last_bound - best) / first);
            limits.are_reached(work, closed)
                || best >= limits.enough
                || stop.load(Ordering::Relaxed)
        });
        Box::new(move || drop(sender.send(Message::End(Ending { is_complete, work }))))
    }));
    while !clock.is_up() {
        match messages.recv_timeout(WAIT) {
            Ok(Message::News(news)) => hear(news),
            Ok(Message::End(ending)) => return ending,
            Err(RecvTimeoutError::Timeout) => (),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    is_left.store(true, Ordering::Relaxed);
    Ending::default()
}

/// A job returns its last word, which is said once its thread is free for the next. If no thread
/// can be had, the job is dropped, and nothing is proven.
fn start(job: Job) {
    let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    let waiting = idle().pop();
    let thread = waiting.or_else(|| {
        let (sender, jobs) = channel::<Job>();
        let own = sender.clone();
        let work = move || {
            for job in jobs {
                let last_word = job();
                idle().push(own.clone());
                BUSY.fetch_sub(1, Ordering::SeqCst);
                last_word();
            }
        };
        let builder = std::thread::Builder::new().name("highs".to_owned()).stack_size(STACK);
        builder.spawn(work).ok().map(|_| sender)
    });
    if let Some(thread) = thread {
        BUSY.fetch_add(1, Ordering::SeqCst);
        drop(thread.send(job));
    }
}
