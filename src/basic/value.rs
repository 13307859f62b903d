//! BASIC's values: integers, reals and strings.

use super::error::Reason;
use super::limits::MAX_STRING_BYTES;
use super::number::{integer, real};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Integer(i32),
    Real(f64),
    Text(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Real,
    Text,
}

impl Kind {
    pub fn of_name(name: &[u8]) -> Self {
        match name.last() {
            Some(b'%') => Self::Integer,
            Some(b'$') => Self::Text,
            _ => Self::Real,
        }
    }

    pub fn zero(self) -> Value {
        match self {
            Self::Integer => Value::Integer(0),
            Self::Real => Value::Real(0.0),
            Self::Text => Value::Text(Vec::new()),
        }
    }
}

impl Value {
    pub fn rounded(value: f64) -> Result<Self, Reason> {
        real(value).map(Self::Real)
    }

    /// Converts a condition to BASIC's TRUE (−1) or FALSE (0).
    pub fn truth(holds: bool) -> Self {
        Self::Integer(-i32::from(holds))
    }

    pub fn text(bytes: Vec<u8>) -> Result<Self, Reason> {
        if bytes.len() > MAX_STRING_BYTES {
            Err(Reason::StringTooLong)
        } else {
            Ok(Self::Text(bytes))
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Integer(_) => Kind::Integer,
            Self::Real(_) => Kind::Real,
            Self::Text(_) => Kind::Text,
        }
    }

    pub fn to_integer(&self) -> Result<i32, Reason> {
        match *self {
            Self::Integer(value) => Ok(value),
            _ => integer(self.to_real()?),
        }
    }

    pub fn to_real(&self) -> Result<f64, Reason> {
        match *self {
            Self::Integer(value) => Ok(value.into()),
            Self::Real(value) => Ok(value),
            Self::Text(_) => Err(Reason::TypeMismatch("a number")),
        }
    }

    pub fn into_text(self) -> Result<Vec<u8>, Reason> {
        match self {
            Self::Text(bytes) => Ok(bytes),
            _ => Err(Reason::TypeMismatch("a string")),
        }
    }

    pub fn into_kind(self, kind: Kind) -> Result<Self, Reason> {
        match kind {
            Kind::Integer => self.to_integer().map(Self::Integer),
            Kind::Real => self.to_real().map(Self::Real),
            Kind::Text => self.into_text().map(Self::Text),
        }
    }
}
