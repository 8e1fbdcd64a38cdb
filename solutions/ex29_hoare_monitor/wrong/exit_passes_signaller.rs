//! expect: deadlock in both_signals
//! signal_and_leave with no waiter opens the door past a suspended signaller.

use workbook::sync::{Arc, Mutex, Semaphore};
type List = Mutex<Vec<Arc<Semaphore>>>;
fn join(list: &List) -> Arc<Semaphore> {
    let gate = Arc::new(Semaphore::new(0));
    list.lock().unwrap().insert(0, Arc::clone(&gate));
    gate
}
fn pop(list: &List) -> Option<Arc<Semaphore>> {
    list.lock().unwrap().pop()
}
pub struct Monitor {
    door: Semaphore,
    q: Vec<List>,
}
impl Monitor {
    pub fn new(conditions: usize) -> Self {
        Self { door: Semaphore::new(1), q: (0..=conditions).map(|_| List::default()).collect() }
    }
    pub fn enter(&self) {
        self.door.wait();
    }
    pub fn leave(&self) {
        match pop(&self.q[0]) {
            Some(g) => g.signal(),
            None => self.door.signal(),
        }
    }
    pub fn wait(&self, condition: usize) {
        let mine = join(&self.q[condition + 1]);
        self.leave();
        mine.wait();
    }
    pub fn signal(&self, condition: usize) {
        if let Some(g) = pop(&self.q[condition + 1]) {
            let mine = join(&self.q[0]);
            g.signal();
            mine.wait();
        }
    }
    pub fn signal_and_leave(&self, condition: usize) {
        match pop(&self.q[condition + 1]) {
            Some(g) => g.signal(),
            None => self.door.signal(),
        }
    }
}
