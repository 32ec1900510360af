//! The syntax of Turbo Pascal, Free Pascal and Delphi, as one table.
//!
//! It reads the preprocessor's tokens and takes what any mode has; `availability` then refuses what
//! the file's own mode lacks.

use super::guard::{self, Context};
use super::lexeme::Lexeme as L;

optable::operator_table! {
    /// The syntax of Turbo Pascal, Free Pascal and Delphi. [`Source::check`](super::Source::check)
    /// gives its trees. Later versions may add sorts, operators and fields, as the languages do.
    #[non_exhaustive]
    pub mod syntax;
    context Context<'_>;

    tokens from L {
        #[name = "a name"] Name = L::Plain,
        #[name = "an integer"] Int = L::Int,
        #[name = "a real number"] Real = L::Real,
        #[name = "a string"] Str = L::Str,
        #[name = "a single letter"] Letter = L::Letter,
        #[name = "assembly code"] Assembly = L::Assembly,

        // Signs
        ")" = L::Close, "," = L::Comma, ":=" = L::Assign, ";" = L::Semicolon, "(" = L::Open, "*" = L::Star,
        "**" = L::Stars, "*=" = L::StarAssign, "+" = L::Plus, "+=" = L::PlusAssign, "-" = L::Minus,
        "-=" = L::MinusAssign, "." = L::Dot, ".." = L::Dots, "/" = L::Slash, "/=" = L::SlashAssign,
        ":" = L::Colon, "<" = L::Less, "<<" = L::ShiftLeft, "<=" = L::LessOrEqual, "<>" = L::Unequal,
        "=" = L::Equal, ">" = L::Greater, "><" = L::SymmetricDifference, ">=" = L::GreaterOrEqual,
        ">>" = L::ShiftRight, "@" = L::AtSign, "[" = L::OpenSquare, "]" = L::CloseSquare, "^" = L::Caret,

        // Reserved words. In a mode that lacks one, it comes as `Plain`.
        "and" = L::And, "array" = L::Array, "as" = L::As, "asm" = L::Asm, "begin" = L::Begin,
        "case" = L::Case, "class" = L::Class, "const" = L::Const, "constructor" = L::Constructor,
        "destructor" = L::Destructor, "dispinterface" = L::Dispinterface, "div" = L::Div, "do" = L::Do,
        "downto" = L::Downto, "else" = L::Else, "end" = L::End, "except" = L::Except,
        "exports" = L::Exports, "file" = L::File, "finalization" = L::Finalization, "finally" = L::Finally,
        "for" = L::For, "function" = L::Function, "goto" = L::Goto, "if" = L::If,
        "implementation" = L::Implementation, "in" = L::In, "inherited" = L::Inherited,
        "initialization" = L::Initialization, "interface" = L::Interface, "is" = L::Is, "label" = L::Label,
        "library" = L::Library, "mod" = L::Mod, "nil" = L::Nil, "not" = L::Not, "object" = L::Object,
        "of" = L::Of, "operator" = L::Operator, "or" = L::Or, "packed" = L::Packed,
        "procedure" = L::Procedure, "program" = L::Program, "property" = L::Property, "raise" = L::Raise,
        "record" = L::Record, "repeat" = L::Repeat, "resourcestring" = L::Resourcestring, "set" = L::Set,
        "shl" = L::Shl, "shr" = L::Shr, "string" = L::String, "then" = L::Then, "threadvar" = L::Threadvar,
        "to" = L::To, "try" = L::Try, "type" = L::Type, "unit" = L::Unit, "until" = L::Until,
        "uses" = L::Uses, "var" = L::Var, "while" = L::While, "with" = L::With, "xor" = L::Xor,

        // Words that are names too
        "absolute" = L::Absolute, "abstract" = L::Abstract, "align" = L::Align, "at" = L::At,
        "bitpacked" = L::Bitpacked, "compilerproc" = L::Compilerproc, "contains" = L::Contains,
        "cvar" = L::Cvar, "default" = L::Default, "delayed" = L::Delayed, "dependency" = L::Dependency,
        "deprecated" = L::Deprecated, "dispid" = L::Dispid, "enumerator" = L::Enumerator,
        "export" = L::Export, "forward" = L::Forward, "generic" = L::Generic, "helper" = L::Helper,
        "implements" = L::Implements, "index" = L::Index, "inline" = L::Inline,
        "internproc" = L::Internproc, "message" = L::Message, "name" = L::Name, "nested" = L::Nested,
        "on" = L::On, "otherwise" = L::Otherwise, "package" = L::Package, "public" = L::Public,
        "reference" = L::Reference, "requires" = L::Requires, "resident" = L::Resident,
        "sealed" = L::Sealed, "section" = L::Section, "specialize" = L::Specialize, "static" = L::Static,
        "stored" = L::Stored, "strict" = L::Strict, "syscall" = L::Syscall, "virtual" = L::Virtual,

        // Words with the same syntax share a literal, which keeps the plan small. The tree has their text.
        "cdecl" = L::Cdecl | L::Cblock | L::Cppdecl | L::Far | L::Far16 | L::Hardfloat | L::MsAbiCdecl
            | L::MsAbiDefault | L::Mwpascal | L::Near | L::Noreturn | L::Oldfpccall | L::Pascal
            | L::Register | L::Safecall | L::Saveregisters | L::Softfloat | L::Stdcall | L::SysvAbiCdecl
            | L::SysvAbiDefault | L::Varargs | L::Vectorcall | L::Winapi,
        "overload" = L::Overload | L::Assembler | L::Dynamic | L::Final | L::Interrupt | L::Iocheck
            | L::Local | L::Noinline | L::Nostackframe | L::Override | L::Reintroduce | L::Rtlproc
            | L::Unsafe,
        "platform" = L::Platform | L::Experimental | L::Unimplemented,
        "private" = L::Private | L::Protected | L::Published | L::Automated | L::Required | L::Optional,
        "external" = L::External | L::Weakexternal,
        "objcclass" = L::Objcclass | L::Objcprotocol | L::Objccategory | L::Cppclass,
        "read" = L::Read | L::Write,
        "nodefault" = L::Nodefault | L::Readonly | L::Writeonly,
        "alias" = L::Alias | L::Asmname | L::Internconst,
        "out" = L::Out | L::Constref,
        soft "absolute" "abstract" "alias" "align" "at" "bitpacked" "cdecl" "compilerproc" "contains" "cvar"
        "default" "delayed" "dependency" "deprecated" "dispid" "enumerator" "export" "external" "forward"
        "generic" "helper" "implements" "index" "inline" "internproc" "message" "name" "nested" "nodefault"
        "objcclass" "on" "otherwise" "out" "overload" "package" "platform" "private" "public" "read"
        "reference" "requires" "resident" "sealed" "section" "specialize" "static" "stored" "strict" "syscall"
        "virtual" as Name,

        split ">=" as ">" "=",
        split ">>" as ">" ">",
    }

    /// A whole file.
    #[name = "a program, unit, library or package"]
    sort Module {
        none {
            Program = ("program" name:Dotted ("(" parameters:Name ** "," ")")? ";")?
                      uses:Uses? block:Block ".",
            Library = "library" name:Dotted hints:Hint* ";" uses:Uses? declarations:Declaration*
                      ("begin" statements:Stmt? ++ ";")? "end" ".",
            Unit = "unit" name:Dotted hints:Hint* ";" interface:Public implementation:Private
                   start:Start? finish:Finish? "end" ".",
            Package = "package" name:Dotted ";" ("requires" requires:Dotted ++ "," ";")?
                      ("contains" contains:Used ++ "," ";")? "end" ".",
        }
    }

    #[name = "`interface`"]
    sort Public { none { InterfacePart = "interface" uses:Uses? declarations:Interfaced* } }
    #[name = "`implementation`"]
    sort Private { none { ImplementationPart = "implementation" uses:Uses? declarations:Declaration* } }
    #[name = "`initialization`"]
    sort Start { none { Initialization = ("initialization" | "begin") statements:Stmt? ++ ";" } }
    #[name = "`finalization`"]
    sort Finish { none { Finalization = "finalization" statements:Stmt? ++ ";" } }
    #[name = "`uses`"]
    sort Uses { none { UsesClause = "uses" units:Used ++ "," ";" } }
    #[name = "a unit's name"]
    sort Used { none { UsedUnit = name:Dotted ("in" file:Str)? } }
    #[name = "a name"]
    sort Dotted { none { Path = parts:Name ++ "." } }

    /// Declarations, in any order, and statements.
    #[name = "a declaration or `begin`"]
    sort Block {
        none {
            Body = declarations:Declaration* "begin" statements:Stmt? ++ ";" "end",
            AsmBody = declarations:Declaration* code:Asm,
        }
    }

    /// A declaration in a unit's interface, where routines have no bodies.
    #[name = "a declaration"]
    sort Interfaced {
        none {
            PublicSection = Section,
            Prototype = heading:Heading (attached:Directive | attached_links:Linkage)* ";"
                        ((directives:Directive | links:Linkage) ";"?)*,
        }
    }

    /// A declaration anywhere else.
    sort Declaration {
        none {
            LocalSection = Section,
            Routine = heading:Heading attached:Directive* ";" (directives:Directive ";"?)* block:Block ";",
            Bodiless = heading:Heading attached:Directive* (";" (directives:Directive ";"?)*)? link:Linkage
                       attached_to_link:Directive* ";" (after_link:Directive ";"?)*,
        }
    }

    #[name = "a declaration"]
    sort Section {
        none {
            Labels = "label" labels:(Name | Int) ++ "," ";",
            #[when(guard::section_goes_on)] Consts = kind:("const" | "resourcestring") constants:ConstDef+,
            #[when(guard::section_goes_on)] Types = "type" types:TypeDef+,
            #[when(guard::section_goes_on)] Vars = kind:("var" | "threadvar") variables:VarDef+,
            Properties = "property" properties:PropertyDef+,
            Exports = "exports" exports:Export ++ "," ";",
            /// The attributes of the routine that follows.
            RoutineAttributes = Attributes,
        }
    }

    #[name = "a routine's name"]
    sort Export {
        none {
            Exported = name:Dotted formals:Formals?
                       ("index" index:Expr | "name" alias:Expr | "resident")*,
        }
    }

    #[name = "a constant's name"]
    sort ConstDef {
        none {
            DefineConst = attributes:Attributes* name:Name "=" value:Expr hints:Hint* ";",
            TypedConst = attributes:Attributes* name:Name ":" of:Type "=" value:Value hints:Hint* ";"
                         (storage:Storage ";")*,
        }
    }

    #[name = "a type's name"]
    sort TypeDef {
        none {
            DefineType = attributes:Attributes* generic:"generic"? name:Name parameters:TypeParams? "="
                         of:Definition hints:Hint* ";",
        }
    }

    #[name = "a variable's name"]
    sort VarDef {
        none {
            DefineVar = attributes:Attributes* names:Name ++ "," ":" of:Type hints:Hint*
                        (("absolute" address:Expr (":" offset:Expr)? | "=" value:Value) late_hints:Hint*)?
                        attached:Storage* ";" (storage:Storage+ ";")*,
        }
    }

    /// How a variable is linked.
    #[name = "a directive"]
    sort Storage {
        none {
            CVar = "cvar",
            ExternalVar = kind:"external" library:Expr? ("name" name:Expr)?,
            PublicVar = kind:("public" | "export") ("name" name:Expr)?,
            InSection = "section" Str,
        }
    }

    /// The value of a typed constant or an initialised variable.
    #[name = "an expression"]
    sort Value {
        none {
            Scalar = Expr,
            #[when(guard::opens_aggregate)] Aggregate = "(" (items:Value ** "," | fields:FieldValue ++ ";" ";"?) ")",
        }
    }

    #[name = "a field's name"]
    sort FieldValue { none { FieldIs = name:Name ":" value:Value } }

    #[name = "a directive"]
    sort Hint {
        none {
            Deprecated = "deprecated" message:Str?,
            Portability = word:("platform" | "library"),
        }
    }

    #[name = "an attribute"]
    sort Attributes { none { AttributeList = "[" attributes:Attribute ++ "," "]" } }
    sort Attribute { none { Annotation = (target:Name ":")? name:Dotted ("(" arguments:Expr ** "," ")")? } }

    /// What stands after `=` in a type's declaration. A class without a body is declared forward, or
    /// adds nothing to its parent.
    #[name = "a type"]
    sort Definition {
        none {
            Alias = Type,
            Distinct = "type" of:Type ("(" code_page:Expr ")")?,
            Class = packed:"packed"? "class" modifiers:("abstract" | "sealed")* parents:Parents? body:Members?,
            ClassOf = "class" "of" TypeName,
            Interface = kind:("interface" | "dispinterface") parents:Parents? guid:Guid? body:Members?,
            Helper = kind:("class" | "type") "helper" parents:Parents? "for" extended:TypeName body:Members,
            Reference = "reference" "to" Procedural,
            Foreign = kind:"objcclass"
                      (external:"external" library:Str? ("name" name:Str)?)? parents:Parents? body:Members?,
        }
    }

    #[name = "`(`"]
    sort Parents { none { Inherits = "(" TypeName ++ "," ")" } }
    #[name = "a GUID"]
    sort Guid { none { #[when(guard::opens_guid)] Identified = "[" Expr "]" } }

    sort Type {
        none {
            Array = packed:("packed" | "bitpacked")? "array" ("[" indices:Type.ordinal ++ "," "]")? "of" of:Type,
            Record = packed:("packed" | "bitpacked")? "record" body:Members ("align" alignment:Expr.sum)?,
            RecordHelper = "record" "helper" parents:Parents? "for" extended:TypeName body:Members,
            Object = packed:("packed" | "bitpacked")? "object" modifiers:("abstract" | "sealed")*
                     parents:Parents? body:Members,
            SetOf = packed:("packed" | "bitpacked")? "set" "of" of:Type.ordinal,
            FileOf = packed:("packed" | "bitpacked")? "file" ("of" of:Type)?,
            ShortString = "string" "[" length:Expr "]",
            Pointer = "^" (to:TypeName | letter:Letter | "file"),
            RoutineType = Procedural,
        }
        /// The forms that an index type or a set's base type can have.
        ordinal: none {
            Named = TypeName,
            #[when(guard::begins_subrange)] Subrange = low:Expr.sum ".." high:Expr.sum,
            Enum = "(" Enumerator ++ "," ")",
        }
    }

    #[name = "a name"]
    sort Enumerator { none { Enumerated = name:Name (("=" | ":=") value:Expr)? } }

    #[name = "a type's name"]
    sort TypeName { none { Qualified = TypePart ++ ".", StringType = "string" } }
    #[name = "a type's name"]
    sort TypePart { none { Part = specialize:"specialize"? name:Name arguments:TypeArgs? } }
    #[name = "`<`"]
    sort TypeArgs { none { Arguments = "<" (types:TypeName | values:(Int | Real | Str)) ++ "," ">" } }
    #[name = "`<`"]
    sort TypeParams { none { Parameters = "<" TypeParam ++ ";" ">" } }

    #[name = "a type parameter"]
    sort TypeParam {
        none {
            Constrained = constant:"const"? names:TypeName ++ ","
                          (":" (types:TypeName | kinds:("class" | "record" | "constructor" | "interface")) ++ ",")?,
        }
    }

    #[name = "`procedure` or `function`"]
    sort Procedural {
        none {
            #[greedy]
            Signature = ("procedure" formals:Formals? | "function" formals:Formals? ":" result:ParamType)
                        (method:"of" "object" | nested:"is" "nested" | ";"? (conventions:Convention | hints:Hint))*,
        }
    }

    /// What a record, object, class, interface or helper holds, with its `end`. Attributes stand
    /// before the member that they are about.
    #[name = "a field, a method or `end`"]
    sort Members {
        none {
            MemberList = (fields:Field ";" ("static" ";")? | members:Member)* (last:Field | variants:Variants)? "end",
        }
    }

    #[name = "a field"]
    sort Field { none { Fields = names:Name ++ "," ":" of:Type hints:Hint* } }

    #[name = "a method"]
    sort Member {
        none {
            Visibility = strict:"strict"? word:("private" | "public"),
            FieldsFollow = class:"class"? kind:("var" | "threadvar"),
            #[when(guard::section_goes_on)] NestedConsts = "const" constants:ConstDef+,
            #[when(guard::section_goes_on)] NestedTypes = "type" types:TypeDef+,
            Method = heading:Heading attached:Directive.method* ";" (directives:Directive.method ";"?)*,
            Resolution = heading:Heading "=" method:Name ";",
            Property = class:"class"? "property" property:PropertyDef,
            MemberAttributes = Attributes,
        }
    }

    #[name = "a variant part"]
    sort Variants {
        none { VariantPart = "case" (tag:Name ":")? tag_type:Type.ordinal "of" variants:Variant ++ ";" ";"? }
    }

    #[name = "a case constant"]
    sort Variant {
        none { Alt = labels:Range ++ "," ":" "(" (fields:Field ";")* (last:Field | variants:Variants)? ")" }
    }

    #[name = "a property's name"]
    sort PropertyDef {
        none {
            DefineProperty = name:Name ("[" indices:Formal ** ";" "]")? (":" of:TypeName)? specifiers:Specifier*
                             hints:Hint* ";" (default:"default" ";" | "enumerator" enumerator:Name ";" | late_hints:Hint+ ";")*,
        }
    }

    #[name = "`read`, `write`"]
    sort Specifier {
        none {
            Accessor = word:"read" target:Expr.postfix,
            Numbered = word:("index" | "dispid") value:Expr,
            Streamed = word:("stored" | "default") value:Expr?,
            Implements = "implements" TypeName ++ ",",
            Restricted = word:"nodefault",
        }
    }

    /// A routine's name, parameters and result. Where it was declared before, the name is enough.
    #[name = "a procedure or function"]
    sort Heading {
        none {
            Procedure = generic:"generic"? class:"class"? "procedure" name:Segment ++ "." formals:Formals?,
            Function = generic:"generic"? class:"class"? "function" name:Segment ++ "."
                       (formals:Formals? ":" result:ParamType)?,
            Constructor = class:"class"? "constructor" name:Segment ++ "." formals:Formals?,
            Destructor = class:"class"? "destructor" name:Segment ++ "." formals:Formals?,
            Operator = class:"class"? "operator" (owners:Segment ".")*
                       (name:Segment | sign:("+" | "-" | "*" | "/" | "**" | "=" | "<>" | "<" | "<=" | ">" | ">=" | "><"
                           | ":=" | "<<" | ">>" | "and" | "or" | "xor" | "not" | "div" | "mod" | "shl" | "shr" | "in"))
                       formals:Formals (result_name:Name? ":" result:ParamType)?,
        }
    }

    #[name = "a name"]
    sort Segment { none { Id = name:Name parameters:TypeParams? } }
    #[name = "a parameter list"]
    sort Formals { none { Params = "(" Formal ** ";" ")" } }

    #[name = "a parameter"]
    sort Formal {
        none {
            ByValue = attributes:Attributes* names:Name ++ "," ":" of:ParamType ("=" default:Expr)?,
            Passed = attributes:Attributes* mode:("var" | "const" | "out") late_attributes:Attributes*
                     names:Name ++ "," (":" of:ParamType ("=" default:Expr)?)?,
            RoutineParam = ("procedure" name:Name formals:Formals? | "function" name:Name formals:Formals? ":" result:TypeName),
        }
    }

    #[name = "a type's name"]
    sort ParamType {
        none {
            Simple = TypeName,
            AnyFile = "file",
            OpenArray = packed:"packed"? "array" "of" of:ParamType,
            ArrayOfConst = "array" "of" "const",
        }
    }

    sort Directive {
        /// In a class, `public` begins a section.
        none { Visible = "public" ("name" name:Expr)? }
        method: none { Bracketed = "[" (items:Directive.single | public:"public" ("name" name:Expr)?) ++ "," "]" }
        single: none {
            Calling = Convention,
            Hinted = Hint,
            Flag = word:("overload" | "abstract" | "export" | "inline" | "static"),
            Virtual = "virtual" index:Int?,
            Keyed = word:("message" | "dispid" | "enumerator" | "section") value:Expr,
            Symbol = word:"alias" ":"? value:Expr,
            CompilerProc = "compilerproc" (":" value:Expr)?,
        }
    }

    /// A directive that a procedural type can have too.
    #[name = "a directive"]
    sort Convention {
        none {
            Called = word:"cdecl",
        }
    }

    /// A directive that stands for a routine's body.
    #[name = "a directive"]
    sort Linkage {
        none { BracketedLinkage = "[" link:Linkage.single ("," directives:Directive)* "]" }
        single: none {
            Forward = "forward",
            #[greedy]
            External = kind:"external" library:Expr?
                       ("name" name:Expr | "index" index:Expr | "delayed" | "dependency" needs:Str ++ ",")*,
            Intrinsic = "internproc" ":" Expr,
            SysCall = "syscall" operands:(Name | Int)*,
            InlineBody = MachineCode,
        }
    }

    /// Turbo Pascal's `inline($FA/>Count)`.
    #[name = "`inline`"]
    sort MachineCode { none { Inline = "inline" "(" Datum ++ "/" ")" } }
    #[name = "an expression"]
    sort Datum { none { Code = size:("<" | ">")? first:Expr.unary (signs:("+" | "-") terms:Expr.unary)* } }
    #[name = "`asm`"]
    sort Asm { none { Assembler = "asm" code:Assembly? "end" ("[" registers:Str ** "," "]")? } }

    /// A statement. The empty statement is an absent one.
    #[name = "a statement"]
    sort Stmt {
        none { Labelled = label:(Name | Int) ":" body:_? }
        none {
            Assign = target:Expr.address op:(":=" | "+=" | "-=" | "*=" | "/=") value:Expr,
            Invoke = Expr.address,
            Goto = "goto" label:(Name | Int),
            Compound = "begin" Stmt? ++ ";" "end",
            #[greedy] If = "if" test:Expr "then" yes:Stmt? ("else" no:Stmt?)?,
            Case = "case" index:Expr "of" arms:Arm ++ ";" ";"? (("else" | "otherwise") others:Stmt? ++ ";")? "end",
            Repeat = "repeat" body:Stmt? ++ ";" "until" test:Expr,
            While = "while" test:Expr "do" body:Stmt?,
            For = "for" counter:Counter ":=" first:Expr way:("to" | "downto") last:Expr "do" body:Stmt?,
            ForIn = "for" counter:Counter "in" collection:Expr "do" body:Stmt?,
            With = "with" records:Expr ++ "," "do" body:Stmt?,
            TryFinally = "try" body:Stmt? ++ ";" "finally" cleanup:Stmt? ++ ";" "end",
            TryExcept = "try" body:Stmt? ++ ";" "except"
                        (handler:Handler (";" more_handlers:Handler?)* ("else" others:Stmt? ++ ";")? | others:Stmt? ++ ";") "end",
            Raise = "raise" (exception:Expr ("at" address:Expr ("," frame:Expr)?)?)?,
            InlineVar = "var" names:Name ++ "," (":" of:Type (":=" value:Expr)? | ":=" value:Expr),
            InlineConst = "const" name:Name (":" of:Type)? "=" value:Value,
            AsmStmt = Asm,
            InlineStmt = MachineCode,
        }
    }

    #[name = "a variable"]
    sort Counter { none { Existing = Expr.postfix, InlineCounter = "var" name:Name (":" of:TypeName)? } }
    #[name = "a case constant"]
    sort Arm { none { When = labels:Range ++ "," ":" body:Stmt? } }
    #[name = "`on`"]
    sort Handler { none { On = "on" (name:Name ":")? class:TypeName "do" body:Stmt? } }

    #[name = "an expression"]
    sort Expr {
        right {
            Anonymous = ("procedure" formals:Formals? | "function" formals:Formals? ":" result:ParamType)
                        conventions:Convention* block:Block,
            Conditional = "if" test:_ "then" yes:_ "else" no:_,
        }
        left { Compare = _ op:("=" | "<>" | "<" | "<=" | ">" | ">=" | "in" | "is") _, NotIn = _ "not" "in" _ }
        sum: left { Sum = _ op:("+" | "-" | "or" | "xor" | "><") _ }
        left { Product = _ op:("*" | "/" | "div" | "mod" | "and" | "shl" | "shr" | "<<" | ">>" | "as") _ }
        left { Power = _ "**" _ }
        unary: right { Not = "not" _, Signed = op:("+" | "-") operand:_ }
        address: right { Address = "@" _ }
        postfix: left {
            #[greedy] Call = callee:_ "(" actuals:Actual ** "," ")",
            #[greedy] Index = array:_ "[" indices:Subscript ++ "," "]",
            Select = record:_ "." name:Name,
            SelectGeneric = record:_ "." "specialize" name:Name arguments:TypeArgs,
            Deref = _ "^",
            #[when(guard::opens_type_arguments)] Instance = generic:_ arguments:TypeArgs,
        }
        none {
            Var = Name,
            Lit = (Int | Real | Str),
            Control = "^" Letter,
            Nil = "nil",
            BuiltinType = word:("string" | "file"),
            #[greedy] Inherited = "inherited" name:Name?,
            Specialize = inherited:"inherited"? "specialize" name:Name arguments:TypeArgs,
            Group = "(" _ ")",
            Set = "[" Range ** "," "]",
        }
    }

    /// An argument: with the widths of `write` and `str`, or named, in a call of an OLE object.
    #[name = "an expression"]
    sort Actual {
        none { Arg = value:Expr (":" width:Expr (":" digits:Expr)?)?, NamedArg = name:Name ":=" value:Expr }
    }

    /// An index, a slice of an open array, or Turbo Pascal's `Mem[segment:offset]`.
    #[name = "an expression"]
    sort Subscript { none { At = first:Expr (op:(".." | ":") second:Expr)? } }

    #[name = "an expression"]
    sort Range { none { Elements = low:Expr (".." high:Expr)? } }
}
