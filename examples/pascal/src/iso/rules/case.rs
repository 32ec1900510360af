//! The `case` statement (6.8.3.5), and the case constants that it shares with variant parts.

use std::ops::Range;

use foldhash::HashMap;
use optable::List;

use super::Checker;
use super::report::fault;
use crate::iso::code;
use crate::iso::model::{TypeId, quoted};
use crate::iso::syntax::{Arm, node};

/// The case constants of one statement or variant part, so far.
pub(super) struct Cases {
    clause: &'static str,
    ty: TypeId,
    /// The case index or the tag type.
    selector: Range<usize>,
    seen: HashMap<i64, Range<usize>>,
    /// If several constants have one wrong type, the fault is probably the selector's.
    wrong_type: Option<TypeId>,
    /// Whether every constant was free of faults.
    pub sound: bool,
}

impl Cases {
    pub fn new(clause: &'static str, ty: TypeId, selector: Range<usize>) -> Self {
        Self { clause, ty, selector, seen: HashMap::default(), wrong_type: None, sound: true }
    }
}

impl Checker<'_> {
    /// The constant's ordinal number, if it has the right type and is new.
    pub(super) fn case_constant(&mut self, cases: &mut Cases, constant: node::Const<'_>) -> Option<i64> {
        let value = self.constant(constant);
        if !self.model.compatible(cases.ty, value.ty) {
            if cases.wrong_type.replace(value.ty) != Some(value.ty) {
                let rule = (code::TYPE_MISMATCH, cases.clause);
                let diagnostic =
                    self.mismatch(rule, constant.span(), "for a case constant", cases.ty, value.ty);
                self.report(diagnostic.label(cases.selector.clone(), "the cases are values of this"));
            }
        } else if let Some(ordinal) = value.known().filter(|_| cases.ty != TypeId::UNKNOWN && !self.muted) {
            let first = cases.seen.entry(ordinal).or_insert(constant.span()).clone();
            if first == constant.span() {
                return Some(ordinal);
            }
            let message = format!("there is already a case for {}", quoted(constant.text()));
            let diagnostic = fault((code::DUPLICATE_CASE, cases.clause), constant.span(), message);
            self.report(diagnostic.label(first, "first listed here"));
        }
        cases.sound = false;
        None
    }

    /// Checks all but the statements of the arms, and returns those.
    pub(super) fn case_statement<'t>(
        &mut self,
        statement: node::Stmt<'t>,
        index: node::Expr<'t>,
        arms: List<'t, node::Arm<'t>>,
    ) -> Vec<node::Stmt<'t>> {
        const CLAUSE: &str = "6.8.3.5";
        self.turn_to(index);
        let value = self.expression(index);
        let ty = self.require_ordinal(CLAUSE, index.span(), value.ty, "a case index");
        let mut cases = Cases::new(CLAUSE, self.model.host(ty), index.span());
        // Recovery may have taken the arms of another `case` for this one's.
        let damaged = self.damage.spoils(statement);
        let mut bodies = Vec::new();
        for arm in arms {
            let Arm::When { labels, body } = arm.view() else { continue };
            self.muted = damaged;
            labels.for_each(|label| _ = self.case_constant(&mut cases, label));
            bodies.extend(body);
        }
        if let Some(ordinal) =
            value.known().filter(|ordinal| cases.sound && !cases.seen.contains_key(ordinal))
        {
            let message = format!("there is no case for `{}`", self.model.ordinal_text(ty, ordinal));
            self.warn((code::NO_MATCHING_CASE, CLAUSE), index.span(), message);
        }
        bodies
    }
}
