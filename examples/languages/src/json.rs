//! JSON, as RFC 8259 defines it.

optable::operator_table! {
    /// A JSON text.
    pub mod syntax;

    tokens {
        Str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        Num = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        skip r"[ \t\r\n]+",
    }

    sort Value {
        none {
            Object = "{" Member ** "," "}",
            Array = "[" _ ** "," "]",
            String = Str,
            Number = Num,
            True = "true",
            False = "false",
            Null = "null",
        }
    }

    #[name = "a string"]
    sort Member { none { Pair = name:Str ":" value:Value } }
}
