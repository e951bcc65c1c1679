//! Times the library on a file of residues modulo 998244353.
//!
//! It prints the coefficients, and on standard error the median time of five calls.

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use linrec::{Sequence, Solver};

fn main() -> Result<(), Box<dyn Error>> {
    let text = fs::read_to_string(env::args().nth(1).ok_or("usage: time_modular FILE")?)?;
    let terms: Vec<u64> = text.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let sequence = Sequence::new(terms);
    let solver = Solver::new().modulus(998_244_353);

    let mut seconds = [0.0; 5];
    for seconds in &mut seconds {
        let start = Instant::now();
        let _solution = solver.find(&sequence)?;
        *seconds = start.elapsed().as_secs_f64();
    }
    seconds.sort_by(f64::total_cmp);
    eprintln!("compute {:.6} s", seconds[2]);
    for coefficient in solver.find(&sequence)?.recurrence().coefficients() {
        println!("{coefficient}");
    }
    Ok(())
}
