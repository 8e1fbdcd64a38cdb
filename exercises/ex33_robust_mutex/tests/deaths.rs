//! Knows where each process was when it died, and so what `lock` may say.

use Call::{Lock, MarkConsistent, Unlock};
use checks::contract::prelude::*;

pub const CONSISTENT: Value = Value::Word("Consistent");
pub const OWNER_DIED: Value = Value::Word("OwnerDied");
pub const NOT_RECOVERABLE: Value = Value::Word("NotRecoverable");

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Lock,
    MarkConsistent,
    Unlock,
}

#[derive(Clone, Default, Hash)]
pub struct Coroner {
    pub first_id: u32,
    /// Whether a process that is told of a death may leave without repairing.
    pub has_quitters: bool,
    holder: Option<usize>,
    /// The process whose death the next holder must hear of.
    died_holding: Option<usize>,
    /// Deaths in `lock` or `unlock` that nobody has been told of. They may have had the lock or not.
    doubtful_deaths: u8,
    /// Whether the holder was told of a death, and has not marked the lock consistent.
    is_unrepaired: bool,
    /// The process that began to unlock it so.
    abandoned_by: Option<usize>,
    is_beyond_repair: bool,
}

impl Terms for Coroner {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        let quits = self.has_quitters && draw.pick(&[true, false]);
        if quits { vec![Lock, Unlock] } else { vec![Lock, MarkConsistent, Unlock] }
    }

    fn resolve(&self, call: Call, thread: usize) -> Option<Call> {
        let may = self.holder == Some(thread) && (call == Unlock || self.is_unrepaired);
        (may || call == Lock).then_some(call)
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        match call {
            Lock => {}
            MarkConsistent => self.is_unrepaired = false,
            Unlock => {
                (self.holder, self.abandoned_by) = (None, self.is_unrepaired.then_some(at.me()))
            }
        }
    }

    fn stop(&mut self, at: &Moment<Call>) {
        if self.holder == Some(at.me()) {
            self.died_holding = self.holder.take();
        }
        self.doubtful_deaths += u8::from(matches!(at.call_of(at.me()), Some(Lock | Unlock)));
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let told = at.result().unwrap_or(CONSISTENT);
        let wrong = |what: &str| Err(at.violation(Verdict::WrongResult, format!("is told {what}")));
        match (told, self.holder, self.abandoned_by, self.died_holding) {
            _ if call != Lock => return Ok(Value::Nothing),
            (NOT_RECOVERABLE, _, Some(_), _) => {
                self.is_beyond_repair = true;
                return Ok(told);
            }
            (NOT_RECOVERABLE, ..) => {
                return wrong(
                    "`NotRecoverable`, though no `unlock` without a repair has taken effect",
                );
            }
            (_, Some(holder), ..) => {
                let deed = format!("gets the lock while P{holder} is alive and holds it");
                return Err(at.violation(Verdict::MutualExclusion, deed));
            }
            // It died in that `unlock`, which may not have got far enough to count.
            (OWNER_DIED, _, Some(quitter), _)
                if !self.is_beyond_repair
                    && at.call_of(quitter) == Some(Unlock)
                    && self.doubtful_deaths > 0 =>
            {
                self.abandoned_by = None;
            }
            (_, _, Some(quitter), _) => {
                return wrong(&format!(
                    "`{told}`, not `NotRecoverable`, though P{quitter} unlocked without repairing"
                ));
            }
            (CONSISTENT, _, _, Some(dead)) => {
                return wrong(&format!("`Consistent`, though P{dead} died holding the lock"));
            }
            (OWNER_DIED, _, _, None) if self.doubtful_deaths == 0 => {
                return wrong(
                    "`OwnerDied`, though no owner has died since the data was last whole",
                );
            }
            (OWNER_DIED, _, _, None) => self.doubtful_deaths -= 1,
            _ => {}
        }
        (self.holder, self.died_holding, self.is_unrepaired) =
            (Some(at.me()), None, told == OWNER_DIED);
        at.writes(Data::shared(0));
        Ok(told)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        (call != Lock || self.holder.is_none())
            .then(|| at.left_waiting().explain("No living process holds the lock."))
    }

    fn parameters(&self) -> String {
        format!("process ids from {}", self.first_id)
    }
}
