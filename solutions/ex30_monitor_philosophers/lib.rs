//! Five philosophers in a monitor. The two tables differ only in the tickets.

use workbook::sync::{Condvar, Mutex};

const SEATS: usize = 5;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Thinking,
    Hungry,
    Eating,
}

#[derive(Default)]
struct Seats {
    states: [State; SEATS],
    /// At the fair table, these say who has been hungry longer.
    tickets: [u64; SEATS],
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
    [(me + SEATS - 1) % SEATS, (me + 1) % SEATS]
}

impl<const FAIR: bool> Monitor<FAIR> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn pick_up(&self, me: usize) {
        let mut seats = self.seats.lock().unwrap();
        seats.states[me] = State::Hungry;
        if FAIR {
            seats.tickets[me] = seats.next_ticket;
            seats.next_ticket += 1;
        }
        self.test(&mut seats, me);
        while seats.states[me] != State::Eating {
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
        let is_in_the_way = |neighbour: usize| match seats.states[neighbour] {
            State::Thinking => false,
            State::Hungry => FAIR && seats.tickets[neighbour] < seats.tickets[who],
            State::Eating => true,
        };
        if seats.states[who] == State::Hungry && !neighbours(who).into_iter().any(is_in_the_way) {
            // Recorded on her behalf, so that no newcomer can take it away before she wakes.
            seats.states[who] = State::Eating;
            self.turn[who].notify_one();
        }
    }
}
