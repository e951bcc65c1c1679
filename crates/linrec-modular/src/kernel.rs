//! The choice of an instruction set.

use std::fmt;
use std::str::FromStr;

/// An instruction set that this CPU has. Results never depend on which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(pub(crate) InstructionSet);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InstructionSet {
    Portable,
    #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
    Avx2,
    #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
    Avx512,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
    Neon,
}

/// A kernel was asked for by a name that this CPU or this build does not offer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the kernel {0:?} is not available; this machine offers {offered}", offered = offered())]
pub struct KernelError(String);

fn offered() -> String {
    Kernel::available().iter().map(Kernel::to_string).collect::<Vec<_>>().join(", ")
}

impl Kernel {
    /// The kernel that runs on every CPU.
    pub const PORTABLE: Self = Self(InstructionSet::Portable);

    /// The kernels of this CPU, fastest first. No other code makes a `Kernel`.
    pub fn available() -> Vec<Self> {
        let kernels = [
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            crate::lanes::avx512::is_detected().then_some(Self(InstructionSet::Avx512)),
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            crate::lanes::avx2::is_detected().then_some(Self(InstructionSet::Avx2)),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
            Some(Self(InstructionSet::Neon)),
            Some(Self::PORTABLE),
        ];
        kernels.into_iter().flatten().collect()
    }

    /// The kernel that `LINREC_KERNEL` names, or else the fastest.
    pub fn detect() -> Result<Self, KernelError> {
        match std::env::var_os("LINREC_KERNEL") {
            Some(name) if !name.is_empty() => name.to_string_lossy().parse(),
            _ => Ok(Self::available()[0]),
        }
    }
}

impl FromStr for Kernel {
    type Err = KernelError;

    fn from_str(name: &str) -> Result<Self, KernelError> {
        let named = Self::available().into_iter().find(|kernel| kernel.to_string() == name);
        named.ok_or_else(|| KernelError(name.to_owned()))
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            InstructionSet::Portable => "scalar",
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            InstructionSet::Avx2 => "avx2",
            #[cfg(all(target_arch = "x86_64", not(linrec_portable)))]
            InstructionSet::Avx512 => "avx512",
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(linrec_portable)))]
            InstructionSet::Neon => "neon",
        })
    }
}
