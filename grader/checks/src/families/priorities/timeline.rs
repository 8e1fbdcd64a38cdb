//! A picture of who ran when.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

/// What one task did during one tick.
#[derive(Clone, Copy)]
pub enum Activity {
    Absent,
    Ready,
    Waits,
    Works { holding: Option<usize> },
}

#[derive(Clone)]
pub struct Tick {
    pub activities: Vec<Activity>,
    /// The priority that the scheduler had for the task that worked.
    pub priority: Option<u8>,
    pub is_wrong: bool,
}

#[derive(Clone, Default)]
pub struct Timeline(pub Vec<Tick>);

/// The past has no bearing on what happens next, so runs that differ only in it may merge.
impl Hash for Timeline {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Timeline {
    /// A row for each task, given its name and base priority, the most urgent on top,
    /// and a column for each tick.
    pub fn draw(&self, tasks: &[(&str, u8)]) -> String {
        let priorities = self.0.iter().filter_map(|tick| tick.priority);
        let width = priorities.max().unwrap_or(0).to_string().len() + 1;
        let row = |label: &str, cell: &dyn Fn(&Tick) -> String| {
            let cells = self.0.iter().map(|tick| format!("{:width$}", cell(tick)));
            format!("  {label:13}{}", cells.collect::<String>()).trim_end().to_owned() + "\n"
        };
        let scale = (0..self.0.len()).step_by(2).map(|tick| format!("{tick:<0$}", 2 * width));
        let mut picture = format!("  {:13}{}\n", "tick", scale.collect::<String>().trim_end());
        let mut tasks = Vec::from_iter(tasks.iter().enumerate());
        let is_absent =
            |task: usize, tick: &Tick| matches!(tick.activities[task], Activity::Absent);
        tasks.retain(|&(task, _)| !self.0.iter().all(|tick| is_absent(task, tick)));
        tasks.sort_by_key(|(_, (_, base))| Reverse(base));
        for (task, (name, base)) in tasks {
            picture +=
                &row(&format!("{name} ({base})"), &|tick| symbol(tick.activities[task]).into());
        }
        if self.0.iter().any(|tick| tick.is_wrong) {
            picture += &row("", &|tick| if tick.is_wrong { "^" } else { "" }.into());
            picture = picture.trim_end().to_owned() + " the wrong task works\n";
        }
        picture += "  (# works, 0 works holding lock 0, . is ready, - waits for a lock)\n";
        let priorities =
            row("priority", &|tick| tick.priority.map_or(String::new(), |p| p.to_string()));
        picture + priorities.trim_end() + "  (of whichever task works in that tick)\n"
    }
}

fn symbol(activity: Activity) -> char {
    match activity {
        Activity::Absent => ' ',
        Activity::Ready => '.',
        Activity::Waits => '-',
        Activity::Works { holding } => {
            holding.map_or('#', |lock| char::from(b'0' + (lock % 10) as u8))
        }
    }
}
