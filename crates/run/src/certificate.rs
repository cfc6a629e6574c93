//! The certificate of a run's bound: making it from the search's ledger, and checking one against an answer.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use planopt_kernel::certificate::{self, Certificate, Claim, FormatError, MAX_BYTES};
use planopt_kernel::mip::{Ledger, claim_of};

use crate::{Answer, Error, Problem};

/// The flag of `solve` that asks for a certificate.
#[derive(clap::Args, Default)]
#[non_exhaustive]
pub struct CertificateFlag {
    /// Also write a proof of the bound, which the command `verify` can check
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

/// Makes sure that the problem has certificates.
pub fn expect_certificates<T: Problem>() -> Result<(), Error> {
    match T::HAS_CERTIFICATES {
        true => Ok(()),
        false => Err(Error::Usage(format!(
            "{} has no certificates; convex-partition and quadrangulation have",
            T::NAME
        ))),
    }
}

impl<T: Problem> Answer<T> {
    /// What the solution file says that no solution beats.
    fn claim(&self) -> Option<Claim> {
        claim_of(self.status(), self.bound())
    }

    /// The content of the certificate for this answer of the search that kept the `ledger`, or why there is none.
    pub(crate) fn certificate(&self, ledger: &Ledger) -> Result<Vec<u8>, String> {
        let input = self.problem.certified_input().ok_or("this input can have none")?;
        let certificate =
            ledger.certificate(input, self.claim()).map_err(|cause| cause.to_string())?;
        certificate.to_json().map_err(|cause| cause.to_string())
    }

    /// Checks that the certificate in a file, or for `-` on standard input, proves this answer's bound or that
    /// there is no solution. Returns what it proves, which may be more.
    ///
    /// # Errors
    /// If the file is no certificate, the checker rejects it, or it proves less.
    pub fn check_certificate(&self, path: impl AsRef<Path>) -> Result<Claim, Error> {
        expect_certificates::<T>()?;
        let name = path.as_ref().display();
        let certificate =
            read(path.as_ref()).map_err(|cause| Error::Usage(format!("{name}: {cause}")))?;
        let rejection = |cause: String| Error::Rejected(format!("the certificate {name}: {cause}"));
        let input = self.problem.certified_input();
        let input = input.ok_or_else(|| rejection("this input can have none".into()))?;
        let proved = certificate::check(&input, &certificate)
            .map_err(|cause| rejection(cause.to_string()))?;

        let least = |claim| {
            if let Claim::AtLeast(least) = claim { f64::from(least) } else { f64::INFINITY }
        };
        if self.objective().is_some_and(|value| value < least(proved)) {
            return Err(Error::bug("the certificate is accepted, but rules out a valid solution"));
        }
        match self.claim().filter(|&claim| least(claim) > least(proved)) {
            Some(Claim::AtLeast(bound)) => Err(rejection(format!(
                "it proves the bound {}, but the solution file gives {bound}",
                least(proved)
            ))),
            Some(_) => Err(rejection("it does not prove that there is no solution".into())),
            None => Ok(proved),
        }
    }
}

/// Reads no more of a file than a certificate can have.
fn read(path: &Path) -> Result<Certificate, Box<dyn std::error::Error>> {
    let most = MAX_BYTES as u64;
    let mut json = Vec::new();
    if path == "-" {
        io::stdin().take(most + 1).read_to_end(&mut json)?;
    } else {
        let file = File::open(path)?;
        if file.metadata()?.len() > most {
            return Err(FormatError::TooLarge.into());
        }
        file.take(most + 1).read_to_end(&mut json)?;
    }
    Ok(Certificate::from_json(&json)?)
}
