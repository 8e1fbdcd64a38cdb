//! expect: mutual-exclusion in table_is_safe
//! The numbers of her chopsticks are used as those of her neighbours.

use workbook::sync::{Condvar, Mutex};

const SEATS: usize = 5;

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Thinking,
    Hungry(u64),
    Eating,
}

#[derive(Default)]
struct Seats {
    states: [State; SEATS],
    next_ticket: u64,
}

#[derive(Default)]
pub struct Monitor<const FAIR: bool> {
    seats: Mutex<Seats>,
    turn: [Condvar; SEATS],
}

pub type Table = Monitor<false>;
pub type FairTable = Monitor<true>;

fn neighbours(me: usize) -> [usize; 2] {
    [me, (me + 1) % SEATS]
}

impl<const FAIR: bool> Monitor<FAIR> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn pick_up(&self, me: usize) {
        let mut seats = self.seats.lock().unwrap();
        seats.states[me] = State::Hungry(seats.next_ticket);
        seats.next_ticket += 1;
        self.test(&mut seats, me);
        while !matches!(seats.states[me], State::Eating) {
            seats = self.turn[me].wait(seats).unwrap();
        }
    }

    pub fn put_down(&self, me: usize) {
        let mut seats = self.seats.lock().unwrap();
        seats.states[me] = State::Thinking;
        for neighbour in neighbours(me) {
            self.test(&mut seats, neighbour);
        }
    }

    fn test(&self, seats: &mut Seats, who: usize) {
        let State::Hungry(ticket) = seats.states[who] else { return };
        let is_in_the_way = |neighbour: usize| match seats.states[neighbour] {
            State::Thinking => false,
            State::Hungry(hers) => FAIR && hers < ticket,
            State::Eating => true,
        };
        if !neighbours(who).into_iter().any(is_in_the_way) {
            seats.states[who] = State::Eating;
            self.turn[who].notify_one();
        }
    }
}
