//! The stable names of the kinds of diagnostic. `docs/pascal.md` explains each.

macro_rules! codes {
    ($($name:ident = $code:literal,)*) => {
        $(pub(super) const $name: &str = $code;)*

        /// Every [`code`](crate::Diagnostic::code) that a check can give. Later versions may add some.
        pub const CODES: &[&str] = &["syntax", $($name),*];
    };
}

codes! {
    LIMIT = "limit",
    NUMBER_TOO_LARGE = "number-too-large",
    UNDECLARED = "undeclared",
    USED_BEFORE_DECLARATION = "used-before-declaration",
    REDECLARED = "redeclared",
    WRONG_KIND = "wrong-kind",
    LABEL_TOO_LARGE = "label-too-large",
    LABEL_UNPLACED = "label-unplaced",
    LABEL_PLACED_TWICE = "label-placed-twice",
    LABEL_NOT_LOCAL = "label-not-local",
    GOTO_INTO_STATEMENT = "goto-into-statement",
    NOT_ORDINAL = "not-ordinal",
    EMPTY_SUBRANGE = "empty-subrange",
    FILE_NOT_ALLOWED = "file-not-allowed",
    DUPLICATE_CASE = "duplicate-case",
    VARIANT_CASES = "variant-cases",
    TYPE_MISMATCH = "type-mismatch",
    OPERAND_TYPE = "operand-type",
    NOT_AN_ARRAY = "not-an-array",
    NOT_A_RECORD = "not-a-record",
    NOT_A_POINTER = "not-a-pointer",
    NO_SUCH_FIELD = "no-such-field",
    NOT_A_VARIABLE = "not-a-variable",
    UNKNOWN_DIRECTIVE = "unknown-directive",
    FORWARD_UNRESOLVED = "forward-unresolved",
    FORWARD_HEADING = "forward-heading",
    RESULT_TYPE = "result-type",
    RESULT_UNASSIGNED = "result-unassigned",
    RESULT_OUTSIDE_FUNCTION = "result-outside-function",
    ARGUMENT_COUNT = "argument-count",
    ARGUMENT_TYPE = "argument-type",
    PACKED_ARGUMENT = "packed-argument",
    TAG_ARGUMENT = "tag-argument",
    ROUTINE_ARGUMENT = "routine-argument",
    NOT_CONGRUENT = "not-congruent",
    NOT_CONFORMABLE = "not-conformable",
    NO_SUCH_VARIANT = "no-such-variant",
    FIELD_WIDTH = "field-width",
    CONTROL_VARIABLE = "control-variable",
    CONTROL_THREATENED = "control-threatened",
    PROGRAM_PARAMETER = "program-parameter",
    MISSING_STANDARD_FILE = "missing-standard-file",
    OUT_OF_RANGE = "out-of-range",
    BAD_DIVISOR = "bad-divisor",
    NO_MATCHING_CASE = "no-matching-case",
}
