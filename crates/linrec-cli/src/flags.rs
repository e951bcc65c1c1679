//! The flags that several commands share.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use linrec_formats::Format;

use crate::notation::integer;

#[derive(Args)]
pub struct FormatFlag {
    /// How to write the result
    #[arg(long, default_value = "text", value_parser = format_names())]
    pub format: Format,
}

fn format_names() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMED.iter().map(|(name, _)| name))
        .try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
pub struct ModulusFlag {
    /// Work with the residues modulo a prime below 2^64, such as 998244353 or 10^9+7
    #[arg(long = "mod", value_name = "PRIME", value_parser = prime, allow_negative_numbers = true)]
    pub prime: Option<u64>,
}

pub fn prime(text: &str) -> Result<u64, String> {
    let value = integer(text, "the modulus").map_err(|error| error.root_cause().to_string())?;
    let value = value.try_into().map_err(|_| "the modulus must be a prime below 2^64")?;
    if linrec::is_prime(value) {
        Ok(value)
    } else {
        Err(linrec::Error::CompositeModulus(value).to_string())
    }
}
