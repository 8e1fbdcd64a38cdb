//! expect: mutual-exclusion in mutual_exclusion
//! A bakery for two whose byte-sized numbers saturate. Schedule: the threads overlap for about 254
//! entries, so the numbers climb. P1 is inside with 255; P0 draws 255 as well, wins the tie and
//! enters.

use workbook::hint::spin_loop;
use workbook::sync::atomic::AtomicU8;
use workbook::sync::atomic::Ordering::SeqCst;

pub struct Peterson {
    number: [AtomicU8; 2],
}

impl Peterson {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { number: Default::default() }
    }

    pub fn lock(&self, me: usize) {
        self.number[me].store(1, SeqCst);
        let mine = self.number[1 - me].load(SeqCst).max(1).saturating_add(1);
        self.number[me].store(mine, SeqCst);
        while matches!(self.number[1 - me].load(SeqCst), n if n != 0 && (n, 1 - me) < (mine, me)) {
            spin_loop();
        }
    }

    pub fn unlock(&self, me: usize) {
        self.number[me].store(0, SeqCst);
    }
}
