//! From minijinja's syntax tree to ours, with every unknown name reported on the way.

use std::collections::BTreeSet;

use minijinja::Value;
use minijinja::machinery::ast::{self, BinOpKind, CompareOpKind, Stmt, UnaryOpKind};
use minijinja::machinery::{parse, parse_expr};

use super::operators::{Arithmetic, Comparison, Operator};
use super::time;
use super::tree::{Expr, Part};
use crate::dashboard::limits;
use crate::dashboard::values::SourceSet;
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// What a template may name.
#[derive(Clone, Copy)]
pub struct KnownNames<'a> {
    /// The sources, in any letter case.
    pub sources: &'a [String],
    /// Whether it stands in a list, and so has `item` and `loop`.
    pub has_item: bool,
}

/// What some templates read.
#[derive(Clone, Debug, Default)]
pub struct TemplateUses {
    /// Which sources.
    pub sources: SourceSet,
    /// Each source with the names of the fields that follow it, as far as those are fixed.
    pub paths: BTreeSet<(usize, Vec<String>)>,
    /// Whether `per_second` occurs.
    pub rates: bool,
}

impl TemplateUses {
    /// Adds what other templates read.
    pub fn add_all(&mut self, other: &Self) {
        self.sources.add_all(other.sources);
        self.paths.extend(other.paths.iter().cloned());
        self.rates |= other.rates;
    }
}

/// Something that is wrong with a template, whatever its sources say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TemplateMistake {
    /// A sentence that starts in lower case.
    pub cause: String,
    /// Whole sentences.
    pub cure: String,
}

pub fn template(
    text: &str,
    names: KnownNames<'_>,
    uses: &mut TemplateUses,
) -> Result<Vec<Part>, Vec<TemplateMistake>> {
    let cure =
        "Close each {{ with }} and each {% if %} with {% endif %}, and put text in 'quotes'.";
    check_length(text)?;
    let tree = parse(text, "", Default::default()).map_err(|error| syntax(text, &error, cure))?;
    let mut compiler = Compiler::new(names, uses);
    let parts = compiler.parts(&[tree]);
    compiler.finish(parts)
}

pub fn expression(
    text: &str,
    names: KnownNames<'_>,
    uses: &mut TemplateUses,
) -> Result<Expr, Vec<TemplateMistake>> {
    let cure = if text.contains("{{") {
        "Leave out {{ and }} here, as in when = \"room.temperature < 5\"."
    } else {
        "Write an expression such as \"room.temperature < 5 and door == 'open'\"."
    };
    check_length(text)?;
    let tree = parse_expr(text).map_err(|error| syntax(text, &error, cure))?;
    let mut compiler = Compiler::new(names, uses);
    let expr = compiler.expr(&tree);
    compiler.finish(expr)
}

fn check_length(text: &str) -> Result<(), Vec<TemplateMistake>> {
    if text.len() <= limits::TEMPLATE {
        return Ok(());
    }
    Err(vec![TemplateMistake {
        cause: format!(
            "the template has {} bytes, and the limit is {}.",
            text.len(),
            limits::TEMPLATE
        ),
        cure: "Let the source's command do the work.".into(),
    }])
}

fn syntax(text: &str, error: &minijinja::Error, cure: &str) -> Vec<TemplateMistake> {
    let why = escaped(error.detail().unwrap_or("its syntax is wrong"));
    vec![TemplateMistake {
        cause: format!("{} is not valid Jinja: {why}.", quoted(text)),
        cure: cure.into(),
    }]
}

pub(super) struct Compiler<'a> {
    names: KnownNames<'a>,
    pub uses: &'a mut TemplateUses,
    locals: Vec<String>,
    depth: usize,
    /// How many comparisons have followed another.
    chained: usize,
    mistakes: Vec<TemplateMistake>,
}

impl<'a> Compiler<'a> {
    fn new(names: KnownNames<'a>, uses: &'a mut TemplateUses) -> Self {
        let locals = ["item", "loop"].into_iter().filter(|_| names.has_item);
        Self {
            names,
            uses,
            locals: locals.map(Into::into).collect(),
            depth: 0,
            chained: 0,
            mistakes: Vec::new(),
        }
    }

    fn finish<T>(self, compiled: T) -> Result<T, Vec<TemplateMistake>> {
        if self.mistakes.is_empty() {
            Ok(compiled)
        } else {
            Err(self.mistakes)
        }
    }

    /// Gives a stand-in, so that the rest is checked too.
    pub fn report(&mut self, cause: impl Into<String>, cure: impl Into<String>) -> Expr {
        let (cause, cure) = (cause.into(), cure.into());
        let mistake = TemplateMistake { cause, cure };
        if !self.mistakes.contains(&mistake) {
            self.mistakes.push(mistake);
        }
        Expr::Constant(Value::UNDEFINED)
    }

    /// Runs `work` one level deeper, unless that is too deep.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth == limits::NESTING {
            let cause = format!(
                "the template passes the limit of {} levels.",
                limits::NESTING
            );
            self.report(
                cause,
                "Name its parts with {% set %}, or look a value up in {'a': 1}[key].",
            );
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        Some(result)
    }

    fn parts(&mut self, statements: &[Stmt<'_>]) -> Vec<Part> {
        let all = |this: &mut Self| {
            statements
                .iter()
                .flat_map(|it| this.statement(it))
                .collect()
        };
        self.nested(all).unwrap_or_default()
    }

    fn statement(&mut self, statement: &Stmt<'_>) -> Vec<Part> {
        let part = match statement {
            Stmt::Template(template) => return self.parts(&template.children),
            Stmt::EmitRaw(raw) => Part::Text(raw.raw.into()),
            Stmt::EmitExpr(emit) => Part::Show(self.expr(&emit.expr)),
            Stmt::IfCond(it) => Part::If {
                condition: self.expr(&it.expr),
                then: self.parts(&it.true_body),
                otherwise: self.parts(&it.false_body),
            },
            Stmt::ForLoop(it) if !it.recursive => self.for_loop(it),
            Stmt::Set(set) if matches!(set.target, ast::Expr::Var(_)) => {
                let value = self.expr(&set.expr);
                Part::Set(self.declare(&set.target).concat(), value)
            }
            _ => Part::Show(self.report(
                "a dashboard's templates have no such statement.",
                "They have {% if %}, {% for %}, {% set name = value %} and {% raw %}.",
            )),
        };
        vec![part]
    }

    fn for_loop(&mut self, it: &ast::ForLoop<'_>) -> Part {
        let (list, if_empty) = (self.expr(&it.iter), self.parts(&it.else_body));
        let outer = self.locals.len();
        self.locals.push("loop".into());
        let part = Part::For {
            names: self.declare(&it.target),
            condition: it
                .filter_expr
                .as_ref()
                .map(|condition| self.expr(condition)),
            body: self.parts(&it.body),
            list,
            if_empty,
        };
        self.locals.truncate(outer);
        part
    }

    /// The names on the left of a `set` or a `for`.
    fn declare(&mut self, target: &ast::Expr<'_>) -> Vec<String> {
        let targets = match target {
            ast::Expr::List(list) => &list.items[..],
            ast::Expr::Tuple(tuple) => &tuple.items[..],
            single => std::slice::from_ref(single),
        };
        let mut names = Vec::new();
        for target in targets {
            match target {
                ast::Expr::Var(variable) => names.push(variable.id.to_owned()),
                _ => {
                    _ = self.report(
                        "for takes only plain names.",
                        "Write {% for a, b in list %}.",
                    )
                }
            }
        }
        self.locals.extend(names.iter().cloned());
        names
    }

    pub fn expr(&mut self, expr: &ast::Expr<'_>) -> Expr {
        let compiled = self.chain(expr);
        if let Some(path) = path_of(&compiled) {
            self.uses.paths.insert(path);
        }
        compiled
    }

    /// As [`Self::expr`], for something that more fields may follow.
    pub fn chain(&mut self, expr: &ast::Expr<'_>) -> Expr {
        let compiled = self.nested(|this| this.unnested(expr));
        compiled.unwrap_or(Expr::Constant(Value::UNDEFINED))
    }

    fn unnested(&mut self, expr: &ast::Expr<'_>) -> Expr {
        match expr {
            ast::Expr::Const(constant) => Expr::Constant(constant.value.clone()),
            ast::Expr::Var(variable) => self.variable(variable.id),
            ast::Expr::GetAttr(it) => self.field(&it.expr, Expr::Constant(it.name.into())),
            ast::Expr::GetItem(it) => {
                let key = self.expr(&it.subscript_expr);
                self.field(&it.expr, key)
            }
            ast::Expr::Slice(it) => {
                let bounds = [&it.start, &it.stop, &it.step];
                let bounds = bounds.map(|bound| bound.as_ref().map(|bound| self.expr(bound)));
                Expr::Slice(self.expr(&it.expr).into(), bounds.into())
            }
            ast::Expr::UnaryOp(it) => match it.op {
                UnaryOpKind::Not => Expr::Not(self.expr(&it.expr).into()),
                UnaryOpKind::Neg => {
                    let sides = [Expr::Constant(0.into()), self.expr(&it.expr)];
                    Expr::Binary(Operator::Calculate(Arithmetic::Subtract), sides.into())
                }
            },
            ast::Expr::BinOp(it) => self.binary(it.op, &it.left, &it.right),
            ast::Expr::Compare(it) => self.comparisons(&it.expr, &it.ops),
            ast::Expr::IfExpr(it) => {
                let otherwise = it.false_expr.as_ref().map(|otherwise| self.expr(otherwise));
                let otherwise = otherwise.unwrap_or(Expr::Constant("".into()));
                Expr::Choice(
                    [
                        self.expr(&it.test_expr),
                        self.expr(&it.true_expr),
                        otherwise,
                    ]
                    .into(),
                )
            }
            ast::Expr::Filter(it) => self.filter(it),
            ast::Expr::Test(it) => self.test(it),
            ast::Expr::Call(it) => self.call(it),
            ast::Expr::List(it) => Expr::List(it.items.iter().map(|it| self.expr(it)).collect()),
            ast::Expr::Tuple(it) => Expr::List(it.items.iter().map(|it| self.expr(it)).collect()),
            ast::Expr::Map(it) => {
                let pairs = it.keys.iter().zip(&it.values);
                Expr::Map(
                    pairs
                        .map(|(key, value)| [self.expr(key), self.expr(value)])
                        .collect(),
                )
            }
        }
    }

    fn variable(&mut self, name: &str) -> Expr {
        let sources = self.names.sources;
        if self.locals.iter().any(|local| local == name) {
            Expr::Local(name.into())
        } else if name.eq_ignore_ascii_case("now") {
            Expr::Now
        } else if let Some(source) = sources.iter().position(|it| it.eq_ignore_ascii_case(name)) {
            self.uses.sources.add(source);
            Expr::Source(source)
        } else if name == "item" {
            let cure = "Write { each = \"source.list\", row = [\"{{ item.name }}\"] }.";
            self.report("item has a meaning only in a list.", cure)
        } else {
            let known = || sources.iter().map(String::as_str).chain(["now"]);
            let nearest = did_you_mean(name, known().chain(self.locals.iter().map(String::as_str)));
            let all = listed(known().map(escaped), "and");
            self.report(
                format!("there is no source {}.", quoted(name)),
                format!("{nearest}The sources are {all}. Text needs 'quotes'."),
            )
        }
    }

    pub fn field(&mut self, whole: &ast::Expr<'_>, key: Expr) -> Expr {
        let name = match &key {
            Expr::Constant(name) => name.as_str(),
            _ => None,
        };
        // A path ends before a key that is computed.
        let whole = if name.is_some() {
            self.chain(whole)
        } else {
            self.expr(whole)
        };
        if let (Expr::Now, Some(name)) = (&whole, name)
            && !time::FIELDS.contains(&name)
        {
            let (nearest, all) = (
                did_you_mean(name, time::FIELDS),
                listed(time::FIELDS, "and"),
            );
            let cause = format!("now has no field {}.", quoted(name));
            return self.report(cause, format!("{nearest}Its fields are {all}."));
        }
        Expr::Field([whole, key].into())
    }

    fn binary(&mut self, kind: BinOpKind, left: &ast::Expr<'_>, right: &ast::Expr<'_>) -> Expr {
        let [left, right] = [self.expr(left), self.expr(right)];
        let is_none = matches!(&right, Expr::Constant(value) if value.is_none());
        let operator = match kind {
            BinOpKind::ScAnd => return Expr::And([left, right].into()),
            BinOpKind::ScOr => return Expr::Or([left, right].into()),
            BinOpKind::Eq if is_none => return Self::has_value(left, false),
            BinOpKind::Ne if is_none => return Self::has_value(left, true),
            BinOpKind::Rem if left.is_wording() => return self.percent_format(left, right),
            BinOpKind::Add if left.is_wording() || right.is_wording() => Operator::AddWording,
            BinOpKind::Mul if left.is_wording() => Operator::Repeat,
            BinOpKind::Concat => Operator::Join,
            BinOpKind::In => Operator::In,
            BinOpKind::Eq => Operator::Compare(Comparison::Equal),
            BinOpKind::Ne => Operator::Compare(Comparison::Unequal),
            BinOpKind::Lt => Operator::Compare(Comparison::Less),
            BinOpKind::Lte => Operator::Compare(Comparison::AtMost),
            BinOpKind::Gt => Operator::Compare(Comparison::Greater),
            BinOpKind::Gte => Operator::Compare(Comparison::AtLeast),
            BinOpKind::Add => Operator::Calculate(Arithmetic::Add),
            BinOpKind::Sub => Operator::Calculate(Arithmetic::Subtract),
            BinOpKind::Mul => Operator::Calculate(Arithmetic::Multiply),
            BinOpKind::Div => Operator::Calculate(Arithmetic::Divide),
            BinOpKind::FloorDiv => Operator::Calculate(Arithmetic::FloorDivide),
            BinOpKind::Rem => Operator::Calculate(Arithmetic::Remainder),
            BinOpKind::Pow => Operator::Calculate(Arithmetic::Power),
        };
        Expr::Binary(operator, [left, right].into())
    }

    /// `a < b < c` is `a < b and b < c`.
    fn comparisons(&mut self, left: &ast::Expr<'_>, rest: &[ast::CompareOp<'_>]) -> Expr {
        let [next, rest @ ..] = rest else {
            return Expr::Constant(true.into());
        };
        // The middle is compiled twice, so chains within each other would double at each level.
        self.chained += usize::from(!rest.is_empty());
        if self.chained > limits::NESTING {
            let cause = format!(
                "the template passes the limit of {} chained comparisons.",
                limits::NESTING
            );
            return self.report(cause, "Join single comparisons with and.");
        }
        let kind = match next.op {
            CompareOpKind::Eq => BinOpKind::Eq,
            CompareOpKind::Ne => BinOpKind::Ne,
            CompareOpKind::Lt => BinOpKind::Lt,
            CompareOpKind::Lte => BinOpKind::Lte,
            CompareOpKind::Gt => BinOpKind::Gt,
            CompareOpKind::Gte => BinOpKind::Gte,
            CompareOpKind::In | CompareOpKind::NotIn => BinOpKind::In,
        };
        let mut first = self.binary(kind, left, &next.expr);
        if matches!(next.op, CompareOpKind::NotIn) {
            first = Expr::Not(first.into());
        }
        if rest.is_empty() {
            return first;
        }
        Expr::And([first, self.comparisons(&next.expr, rest)].into())
    }
}

/// The source and the fixed fields, if `expr` is nothing else.
pub fn path_of(expr: &Expr) -> Option<(usize, Vec<String>)> {
    match expr {
        Expr::Source(source) => Some((*source, Vec::new())),
        Expr::Field(parts) => {
            let Expr::Constant(key) = &parts[1] else {
                return None;
            };
            let (source, mut fields) = path_of(&parts[0])?;
            fields.push(key.as_str()?.into());
            Some((source, fields))
        }
        _ => None,
    }
}
