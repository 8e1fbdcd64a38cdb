//! An assignment's points. They are whole numbers, since Classroom 50 takes no others.

use anyhow::{Context, Result, bail};
use report::CheckSpec;
use toml::Value;

/// The most that one number may say, so that no sum overflows.
pub const MOST: u32 = 10_000;

/// Applies `points`: a total for the exercise, or a table with the points of some checks.
pub fn set(checks: &mut [CheckSpec], points: &Value) -> Result<()> {
    let Some(table) = points.as_table() else { return share_out(checks, whole(points)?) };
    let names = checks.iter().map(|check| &*check.name).collect::<Vec<_>>().join(", ");
    for (name, points) in table {
        let check = checks.iter_mut().find(|check| check.name == *name);
        check.with_context(|| format!("it has no check `{name}`. It has: {names}."))?.points =
            whole(points)?;
    }
    Ok(())
}

pub fn whole(points: &Value) -> Result<u32> {
    let points = points.as_integer().and_then(|number| u32::try_from(number).ok());
    (points.filter(|&points| points <= MOST))
        .with_context(|| format!("`points` takes whole numbers from 0 to {MOST}, without quotes."))
}

/// Keeps the checks' proportions as nearly as whole numbers can, and each of them worth something.
fn share_out(checks: &mut [CheckSpec], total: u32) -> Result<()> {
    let mut weighted: Vec<(f64, &mut u32)> = (checks.iter_mut())
        .filter(|check| check.points > 0)
        .map(|check| (check.points.into(), &mut check.points))
        .collect();
    let count = weighted.len() as u32;
    if (1..count).contains(&total) {
        bail!(
            "{total} points are too few for its {count} checks. Give at least {count}, or a table \
             with the points of each check."
        );
    }
    weighted.iter_mut().for_each(|(_, points)| **points = total.min(1));
    // Sainte-Laguë's method, with ties going to the earlier check.
    let claim = |(weight, points): &(f64, &mut u32)| weight / f64::from(2 * **points + 1);
    for _ in count..total {
        let first = weighted.iter_mut().rev().max_by(|a, b| claim(a).total_cmp(&claim(b)));
        first.into_iter().for_each(|(_, points)| **points += 1);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shares(total: u32) -> Result<Vec<u32>> {
        let check = |points| CheckSpec { name: String::new(), points, after: vec![], read: None };
        let mut checks = [4, 2, 2, 0, 1, 1].map(check);
        share_out(&mut checks, total)?;
        Ok(checks.iter().map(|check| check.points).collect())
    }

    #[test]
    fn a_total_is_shared_out_in_proportion() {
        assert_eq!(shares(30).unwrap(), [12, 6, 6, 0, 3, 3]);
        assert_eq!(shares(6).unwrap(), [2, 1, 1, 0, 1, 1]);
        assert_eq!(shares(0).unwrap(), [0; 6]);
        assert!((5..200).all(|total| shares(total).unwrap().iter().sum::<u32>() == total));
        assert!(shares(4).unwrap_err().to_string().contains("at least 5"));
    }
}
