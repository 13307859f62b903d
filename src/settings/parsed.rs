//! A value together with the text that it was parsed from. The text is what gets saved.

use std::str::FromStr;

#[derive(Debug, Default, PartialEq)]
pub struct Parsed<T> {
    pub text: String,
    pub value: T,
}

impl<T: FromStr> FromStr for Parsed<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        Ok(Self { value: text.parse()?, text: text.into() })
    }
}
