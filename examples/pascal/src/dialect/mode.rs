//! The dialects, and what `{$mode}` and `{$modeswitch}` turn on.

use std::fmt;

use super::lexeme::Lexeme as L;

/// A kind of Pascal beyond ISO 7185. It is the mode in which a file starts, and decides which
/// symbols are predefined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Turbo Pascal 7.
    Turbo,
    /// Free Pascal in its default mode.
    #[default]
    Fpc,
    /// Free Pascal with classes and exceptions.
    ObjFpc,
    /// Delphi.
    Delphi,
}

impl Dialect {
    /// `turbo`, `fpc`, `objfpc` or `delphi`.
    #[must_use]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Turbo => "turbo",
            Self::Fpc => "fpc",
            Self::ObjFpc => "objfpc",
            Self::Delphi => "delphi",
        }
    }

    /// The dialect that `{$mode name}` selects, with `name` in lower case.
    pub(super) fn of_mode(name: &str) -> Option<Self> {
        match name {
            "tp" => Some(Self::Turbo),
            "fpc" | "default" => Some(Self::Fpc),
            "objfpc" => Some(Self::ObjFpc),
            "delphi" | "delphiunicode" => Some(Self::Delphi),
            _ => None,
        }
    }

    pub(super) fn is_free_pascal(self) -> bool {
        matches!(self, Self::Fpc | Self::ObjFpc)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Syntax that only some modes have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    Classes,
    Exceptions,
    InitFinal,
    Properties,
    NestedComments,
    NestedProcVars,
    AnonymousFunctions,
    FunctionReferences,
    Attributes,
    MultilineStrings,
    /// `threadvar` and `resourcestring`, which every compiler since Turbo Pascal reserves.
    LaterSections,
}

/// Each feature's name in `{$modeswitch}`.
const SWITCHES: [(&str, Feature); 11] = [
    ("class", Feature::Classes),
    ("exceptions", Feature::Exceptions),
    ("initfinal", Feature::InitFinal),
    ("properties", Feature::Properties),
    ("nestedcomments", Feature::NestedComments),
    ("nestedprocvars", Feature::NestedProcVars),
    ("anonymousfunctions", Feature::AnonymousFunctions),
    ("functionreferences", Feature::FunctionReferences),
    ("cblocks", Feature::FunctionReferences),
    ("prefixedattributes", Feature::Attributes),
    ("multilinestrings", Feature::MultilineStrings),
];

impl Feature {
    pub fn of_switch(name: &str) -> Option<Self> {
        SWITCHES.iter().find(|switch| switch.0 == name).map(|switch| switch.1)
    }

    pub fn switch(self) -> Option<&'static str> {
        SWITCHES.iter().find(|switch| switch.1 == self).map(|switch| switch.0)
    }

    /// The feature that reserves a word.
    #[inline]
    pub fn reserving(word: L) -> Option<Self> {
        match word {
            L::Class | L::As | L::Is | L::Dispinterface => Some(Self::Classes),
            L::Try | L::Except | L::Finally | L::Raise => Some(Self::Exceptions),
            L::Initialization | L::Finalization => Some(Self::InitFinal),
            L::Property => Some(Self::Properties),
            L::Threadvar | L::Resourcestring => Some(Self::LaterSections),
            _ => None,
        }
    }
}

/// A dialect, and the features that are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mode {
    pub dialect: Dialect,
    features: u16,
}

impl Mode {
    pub fn new(dialect: Dialect) -> Self {
        use Feature::{Classes, Exceptions, InitFinal, LaterSections, NestedComments, Properties};
        let only = |features: &[Feature]| features.iter().map(|&feature| 1 << feature as u16).sum();
        let features = match dialect {
            Dialect::Turbo => 0,
            Dialect::Fpc => only(&[InitFinal, Properties, NestedComments, LaterSections]),
            Dialect::ObjFpc => {
                only(&[InitFinal, Properties, NestedComments, LaterSections, Classes, Exceptions])
            }
            Dialect::Delphi => !only(&[NestedComments]),
        };
        Self { dialect, features }
    }

    pub fn has(self, feature: Feature) -> bool {
        self.features >> feature as u16 & 1 == 1
    }

    pub fn set(&mut self, feature: Feature, on: bool) {
        self.features = self.features & !(1 << feature as u16) | u16::from(on) << feature as u16;
    }

    pub fn is_delphi(self) -> bool {
        self.dialect == Dialect::Delphi
    }

    /// Whether a word is a mere name here, though other modes reserve it.
    pub fn frees(self, word: L) -> bool {
        match word {
            L::Operator => !self.dialect.is_free_pascal(),
            L::Is if self.has(Feature::NestedProcVars) => false,
            _ => Feature::reserving(word).is_some_and(|feature| !self.has(feature)),
        }
    }
}
