//! Writes an analysis without conflicts down as a [`Plan`].

use heck::ToSnakeCase;

use super::automaton::{Automaton, Context, Standing, head, tail};
use super::lookahead::Way;
use super::{Analysis, long, share, short};
use crate::bits::Bits;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Symbol;
use crate::plan::{self, Bracket, Choice, Claim, END, Form, Plan, Run, Single, Step, Test};

pub(crate) fn assemble(analysis: &Analysis<'_>, warnings: &mut Vec<Diagnostic>) -> Plan {
    let Analysis { automaton, outcome, tags } = analysis;
    let mut plan = Plan { traces: tags.traces.clone().into(), ..Plan::EMPTY };
    add_names(analysis, &mut plan);
    let closers = closers(automaton);
    let add_step = |plan: &mut Plan, state, way| {
        let step = match way {
            Way::Edge(edge) => edge_step(analysis, edge, &closers),
            Way::End(operator) => Step::End {
                operator: short(operator),
                form: form(analysis, state, operator, plan.singles.to_mut()),
            },
            Way::Exit => unreachable!("an exit is a choice, never a step"),
        };
        plan.steps.push(step)
    };
    for &(state, way) in &outcome.steps {
        add_step(&mut plan, state, way);
    }
    for (state, choice) in share::trees(outcome, &mut plan).into_iter().enumerate() {
        let closer = closers[state].map_or(0, |way| {
            outcome.known_step(state, way).unwrap_or_else(|| add_step(&mut plan, state, way))
        });
        let first = long(plan.claims.len());
        plan.claims.to_mut().extend(claims(analysis, state));
        plan.states.push(plan::State { choice, closer, claims: Run(first, long(plan.claims.len())) });
    }
    warn(analysis, &plan, warnings);
    plan
}

fn add_names(analysis: &Analysis<'_>, plan: &mut Plan) {
    let grammar = analysis.automaton.grammar;
    let mut text = String::new();
    let mut name = |name: &str| {
        text.push_str(name);
        Run(long(text.len() - name.len()), long(text.len()))
    };
    for token in &grammar.lexicon.tokens {
        plan.tokens.to_mut().push(plan::Token {
            name: name(&token.name.text),
            noun: if token.class {
                name(&noun(&token.name.text, token.attributes.noun.as_ref()))
            } else {
                Run::default()
            },
            class: token.class,
            soft: token.soft.map_or(END, short),
            split: token.split.map_or((END, END), |(first, rest)| (short(first), short(rest))),
        });
    }
    for rule in &grammar.lexicon.rules {
        let class = rule.kind.map_or("comment", |kind| &grammar.lexicon.tokens[kind].name.text);
        for (opener, multiline) in rule.regex.openers() {
            plan.openers.to_mut().push(plan::Opener {
                text: name(&opener),
                noun: name(&noun(class, rule.noun.as_ref())),
                multiline,
            });
        }
    }
    for (index, sort) in grammar.sorts.iter().enumerate() {
        plan.sorts.to_mut().push(plan::Sort {
            name: name(&sort.name.text),
            noun: name(&noun(&sort.name.text, sort.attributes.noun.as_ref())),
            head: short(head(index)),
            tail: short(tail(index)),
            left_tag: analysis.tags.of_state[tail(index)],
            tightest: short(sort.levels.len() - 1),
        });
    }
    for operator in &grammar.operators {
        let mut fields: Vec<_> = operator.fields.iter().collect();
        fields.sort_by_key(|field| field.tag);
        let first = long(plan.fields.len());
        plan.fields.to_mut().extend(fields.into_iter().map(|field| name(&field.name)));
        plan.operators.to_mut().push(plan::Operator {
            name: name(&operator.name.text),
            sort: short(operator.sort),
            level: short(operator.level),
            fields: Run(first, long(plan.fields.len())),
        });
    }
    plan.text = text.into();
}

/// What messages call a sort or class: `ConstDef` is "a constant definition".
fn noun(name: &str, given: Option<&String>) -> String {
    const SHORT: [(&str, &str); 18] = [
        ("arg", "argument"),
        ("args", "arguments"),
        ("char", "character"),
        ("const", "constant"),
        ("decl", "declaration"),
        ("def", "definition"),
        ("exp", "expression"),
        ("expr", "expression"),
        ("id", "identifier"),
        ("ident", "identifier"),
        ("int", "integer"),
        ("num", "number"),
        ("param", "parameter"),
        ("params", "parameters"),
        ("pat", "pattern"),
        ("stmt", "statement"),
        ("str", "string"),
        ("var", "variable"),
    ];
    if let Some(given) = given {
        return given.clone();
    }
    let snake = name.to_snake_case();
    let words: Vec<&str> =
        snake.split('_').map(|word| SHORT.iter().find(|it| it.0 == word).map_or(word, |it| it.1)).collect();
    let noun = words.join(" ");
    let plural = noun.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|end| noun.ends_with(end));
    let vowel =
        noun.starts_with(['a', 'e', 'i', 'o', 'u']) && !noun.starts_with("uni") && !noun.starts_with("us");
    format!(
        "{}{noun}",
        if plural {
            ""
        } else if vowel {
            "an "
        } else {
            "a "
        }
    )
}

/// By state: the first move of a shortest way to the end of an operator.
fn closers(automaton: &Automaton<'_>) -> Vec<Option<Way>> {
    let ending = |state| {
        automaton
            .endings(state)
            .max_by_key(|&spot| (automaton.spots[spot].level, &automaton.operator(spot).name.text))
    };
    let mut best: Vec<Option<(usize, Way)>> = (0..automaton.states.len())
        .map(|state| ending(state).map(|spot| (0, Way::End(automaton.spots[spot].operator))))
        .collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, edge) in automaton.edges.iter().enumerate().rev() {
            let Some((rest, _)) = best[edge.to] else { continue };
            let found = (rest + 1, Way::Edge(index));
            if best[edge.from].is_none_or(|known| found < known) {
                best[edge.from] = Some(found);
                changed = true;
            }
        }
    }
    best.into_iter().map(|best| best.map(|it| it.1)).collect()
}

fn edge_step(analysis: &Analysis<'_>, edge: usize, closers: &[Option<Way>]) -> Step {
    let automaton = &analysis.automaton;
    let edge = &automaton.edges[edge];
    let (tag, to) = (analysis.tags.of_state[edge.to], short(edge.to));
    let begins = edge.from == head(automaton.states[edge.from].sort);
    match edge.symbol {
        Symbol::Operand(operand) => {
            Step::Operand { sort: short(operand.sort), min: short(operand.level), tag, to, nests: !begins }
        }
        Symbol::Token(kind) => {
            let tokens = &automaton.grammar.lexicon.tokens;
            let onward = |state: usize| {
                if let Some(Way::Edge(edge)) = closers[state] { Some(&automaton.edges[edge]) } else { None }
            };
            let literal = |symbol| match symbol {
                Symbol::Token(kind) if !tokens[kind].class => Some(tokens[kind].name.text.as_str()),
                _ => None,
            };
            let awaited = std::iter::successors(onward(edge.to), |edge| onward(edge.to))
                .filter_map(|edge| literal(edge.symbol));
            let bracket = bracket(
                literal(edge.symbol),
                automaton.states[edge.from].symbol.is_none(),
                &awaited.collect::<Vec<_>>(),
            );
            Step::Token { kind: short(kind), tag, to, bracket }
        }
    }
}

/// What a token does to the open bracket, given the literals that must still follow it.
fn bracket(literal: Option<&str>, is_first: bool, awaited: &[&str]) -> Bracket {
    let is_word = |text: &str| text.contains(char::is_alphabetic);
    let closes = |text: &str| text.contains([')', ']', '}']);
    match literal {
        _ if awaited.is_empty() => Bracket::Close,
        // A word that only waits for a `;` is no bracket.
        Some(word) if is_word(word) && awaited.iter().any(|text| is_word(text)) => Bracket::Open,
        Some(sign) if !is_word(sign) && (is_first || sign.contains(['(', '[', '{', '<'])) => Bracket::Open,
        Some(text) if is_word(text) || closes(text) => Bracket::Close,
        _ => Bracket::Keep,
    }
}

fn form(analysis: &Analysis<'_>, state: usize, operator: usize, singles: &mut Vec<Single>) -> Form {
    let automaton = &analysis.automaton;
    let start = head(automaton.states[state].sort);
    let only_from_start = || automaton.edges.iter().all(|edge| edge.to != state || edge.from == start);
    let item = automaton
        .endings(state)
        .find(|&spot| automaton.spots[spot].operator == operator)
        .and_then(|spot| automaton.spots[spot].item);
    let tag = item.and_then(|item| automaton.grammar.operators[operator].items[item].tag);
    match (automaton.states[state].symbol, tag) {
        (Some(Symbol::Token(kind)), Some(tag)) if only_from_start() && singles.len() < plan::CAPACITY => {
            singles.push(Single(short(operator), short(kind), short(tag)));
            Form::Single(short(singles.len() - 1))
        }
        _ if analysis.tags.is_traced(operator) => Form::Traced,
        _ => Form::Plain,
    }
}

/// What a frame tells the operand that leads to `state`: which claimants can read on after it.
fn claims(analysis: &Analysis<'_>, state: usize) -> Vec<Claim> {
    let (automaton, claimants) = (&analysis.automaton, &analysis.outcome.claims);
    if claimants.is_empty() || !matches!(automaton.states[state].symbol, Some(Symbol::Operand(_))) {
        return Vec::new();
    }
    // An operator in a tail may yet be handed outward, whatever this frame's `min` is.
    let reach = |spot: usize| {
        if automaton.spots[spot].need.is_some() { u16::MAX } else { short(automaton.spots[spot].level) }
    };
    let mut claims =
        Vec::from_iter(automaton.endings(state).map(reach).max().map(|level| Claim { level, bits: None }));
    for (bit, &claimant) in claimants.iter().enumerate() {
        let (spot, bits) = (&automaton.spots[claimant], Some(1 << bit));
        let follows = |ending: usize| {
            automaton.standing(claimant, Context { min: 0, left: automaton.spots[ending].level })
                == Standing::Here
        };
        if spot.state == state {
            claims.push(Claim { level: reach(claimant), bits });
        } else if spot.state == tail(automaton.states[state].sort) && automaton.endings(state).any(follows) {
            claims.push(Claim { level: short(spot.level), bits });
        }
    }
    claims
}

/// The operators that some whole input can have.
fn reachable(plan: &Plan) -> Bits {
    let root = |state: u16| plan.states.at(state).choice;
    let frame = |sort: &plan::Sort, min: u16| [(root(sort.head), min), (root(sort.tail), min)];
    let mut open: Vec<(u32, u16)> = plan.sorts.iter().flat_map(|sort| frame(sort, 0)).collect();
    let (mut seen, mut built) = (vec![Bits::default(); plan.choices.count()], Bits::default());
    while let Some((choice, min)) = open.pop() {
        if seen[choice as usize].contains(min.into()) {
            continue;
        }
        seen[choice as usize].insert(min.into());
        match plan.choices.at(choice) {
            Choice::If(Test::Min(level), yes, no) => open.push((if min <= level { yes } else { no }, min)),
            Choice::Step(step) | Choice::Resume(step) => match plan.steps.at(step) {
                Step::Token { to, .. } => open.push((root(to), min)),
                Step::Operand { sort, min: inner, to, .. } => {
                    open.push((root(to), min));
                    open.extend(frame(&plan.sorts[usize::from(sort)], inner));
                }
                Step::End { operator, .. } => built.insert(operator.into()),
            },
            _ => open.extend(plan.branches(choice).map(|branch| (branch, min))),
        }
    }
    built
}

/// Warns of operators that no choice leads to, and of marks that settle nothing.
fn warn(analysis: &Analysis<'_>, plan: &Plan, warnings: &mut Vec<Diagnostic>) {
    let built = reachable(plan);
    for (index, operator) in analysis.automaton.grammar.operators.iter().enumerate() {
        let name = &operator.name;
        if !built.contains(index) {
            let message =
                format!("no input is ever read as `{}`: another operator always takes its tokens", name.text);
            warnings.push(
                Diagnostic::new(Code::Unreachable, name.span, message)
                    .help("remove it; or, if the other is greedy, give that one a guard instead"),
            );
        } else if let Some(mark) =
            operator.attributes.mark.as_ref().filter(|_| !analysis.outcome.useful_marks.contains(index))
        {
            let what =
                if mark.guard.is_some() { "its guard never runs" } else { "`#[greedy]` changes nothing" };
            warnings.push(
                Diagnostic::new(
                    Code::NeedlessMark,
                    mark.span,
                    format!("`{}` has no conflict, so {what}", name.text),
                )
                .help("remove the attribute"),
            );
        }
    }
}
