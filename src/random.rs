//! Names that cannot be guessed or repeated.

use crate::error::{Diagnostic, Result};

/// 32 hexadecimal digits that no one can guess.
pub(crate) fn random_name() -> Result<String> {
    let mut secret = [0_u8; 16];
    getrandom::fill(&mut secret)
        .map_err(|cause| Diagnostic::new(format!("no random name can be made: {cause}")))?;
    Ok(format!("{:032x}", u128::from_be_bytes(secret)))
}
