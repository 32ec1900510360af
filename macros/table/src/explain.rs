//! Describes a checked table: its grammar, and how its parser chooses.
