//! A template once it has been checked: every name in it is known to mean something.

use minijinja::Value;

use super::filters::{Filter, Test};
use super::operators::Operator;

/// A piece of a template.
#[derive(Debug)]
pub enum Part {
    Text(String),
    /// `{{ }}`
    Show(Expr),
    If {
        condition: Expr,
        then: Vec<Part>,
        otherwise: Vec<Part>,
    },
    For {
        /// Several take an item apart.
        names: Vec<String>,
        list: Expr,
        condition: Option<Expr>,
        body: Vec<Part>,
        if_empty: Vec<Part>,
    },
    Set(String, Expr),
}

/// Something that may have a value.
#[derive(Debug)]
pub enum Expr {
    Constant(Value),
    /// By its place in the file.
    Source(usize),
    IsStale(usize),
    Now,
    /// `item`, `loop`, and what `set` and `for` name.
    Local(String),
    /// `a.b` and `a[b]`
    Field(Box<[Expr; 2]>),
    /// The whole, and its start, stop and step.
    Slice(Box<Expr>, Box<[Option<Expr>; 3]>),
    Not(Box<Expr>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Binary(Operator, Box<[Expr; 2]>),
    /// The condition, the value if it holds, and the value if not.
    Choice(Box<[Expr; 3]>),
    Filter(&'static Filter, Box<Expr>, Vec<FilterArgument>),
    Test(Test, Box<Expr>, Vec<FilterArgument>),
    PerSecond(Box<Expr>),
    List(Vec<Expr>),
    Map(Vec<[Expr; 2]>),
}

/// What a filter or a test is given, with its name if it is written as `name=value`.
pub type FilterArgument = (Option<String>, Expr);

impl Expr {
    /// Whether this is text of which the template spells out at least a part.
    pub fn is_wording(&self) -> bool {
        match self {
            Self::Constant(value) => value.as_str().is_some(),
            Self::Binary(Operator::AddWording | Operator::Join | Operator::Repeat, _) => true,
            Self::Choice(parts) => parts[1].is_wording() && parts[2].is_wording(),
            _ => false,
        }
    }
}
