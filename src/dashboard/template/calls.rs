//! Compiling filters, tests, functions and methods. The last two are other spellings of filters.

use minijinja::machinery::ast::{self, CallArg, CallType};

use super::compile::{Compiler, path_of};
use super::filters::{self, Filter, Test};
use super::no_value::NoValue;
use super::time;
use super::tree::{Expr, FilterArgument};
use crate::wording::{did_you_mean, listed, quoted};

/// `f(a, b)` is `a | f(b)`.
const FUNCTIONS: [&str; 8] = [
    "now",
    "range",
    "as_timestamp",
    "float",
    "int",
    "min",
    "max",
    "is_number",
];

/// Python's methods, as Home Assistant's users write them, and the filter or test for each.
const METHODS: [(&str, &str); 11] = [
    ("strftime", "strftime"),
    ("timestamp", "as_timestamp"),
    ("split", "split"),
    ("splitlines", "lines"),
    ("strip", "trim"),
    ("replace", "replace"),
    ("lower", "lower"),
    ("upper", "upper"),
    ("title", "title"),
    ("capitalize", "capitalize"),
    ("items", "items"),
];

impl Compiler<'_> {
    pub fn filter(&mut self, call: &ast::Filter<'_>) -> Expr {
        let input = call.expr.as_ref().map(|input| self.expr(input));
        let arguments = self.arguments(&call.args);
        self.filtered(call.name, input.unwrap_or(Expr::Now), arguments)
    }

    fn filtered(&mut self, name: &str, input: Expr, arguments: Vec<FilterArgument>) -> Expr {
        if name == "per_second" {
            self.uses.rates = true;
            if !arguments.is_empty() {
                return self.report(
                    "per_second takes no arguments.",
                    "Write counter | per_second.",
                );
            }
            return Expr::PerSecond(input.into());
        }
        if name == "is_number" {
            return Expr::Test(Test::Number, input.into(), arguments);
        }
        let Some(filter) = self.filter_named(name) else {
            return input;
        };
        self.check_arguments(filter, &arguments);
        Expr::Filter(filter, input.into(), arguments)
    }

    fn filter_named(&mut self, name: &str) -> Option<&'static Filter> {
        let filter = Filter::named(name);
        if filter.is_none() {
            self.report_unknown(
                "filter",
                name,
                filters::names().chain(["per_second", "is_number"]),
            );
        }
        filter
    }

    fn test_named(&mut self, name: &str) -> Option<Test> {
        let test = Test::named(name);
        if test.is_none() {
            self.report_unknown("test", name, Test::names().chain(["stale"]));
        }
        test
    }

    fn report_unknown<'n>(
        &mut self,
        kind: &str,
        name: &str,
        known: impl Iterator<Item = &'n str>,
    ) -> Expr {
        let mut known: Vec<&str> = known
            .filter(|name| name.starts_with(char::is_alphabetic))
            .collect();
        known.sort_unstable();
        let cure = match did_you_mean(name, &known) {
            nearest if nearest.is_empty() => format!("The {kind}s are {}.", listed(known, "and")),
            nearest => nearest.trim_end().into(),
        };
        self.report(format!("there is no {kind} {}.", quoted(name)), cure)
    }

    fn check_arguments(&mut self, filter: &Filter, arguments: &[FilterArgument]) {
        let name = filter.name;
        let fixed_text = |index: usize| match arguments.get(index) {
            Some((None, Expr::Constant(value))) => value.as_str(),
            _ => None,
        };
        match (name, fixed_text(0), fixed_text(1)) {
            ("map", Some(inner), _) => _ = self.filter_named(inner),
            ("select" | "reject", Some(test), _) | ("selectattr" | "rejectattr", _, Some(test)) => {
                self.test_named(test);
            }
            (_, Some(first), _) => {
                if let Err(NoValue::Failed(why)) = filter.check_first_argument(first) {
                    self.report(format!("{why}."), format!("Correct what {name} is given."));
                }
            }
            _ => {}
        }
        let Some(parameters) = filter.parameters else {
            return;
        };
        let mut names = arguments.iter().filter_map(|(name, _)| name.as_deref());
        let cause = if let Some(unknown) = names.find(|name| !parameters.contains(name)) {
            format!("{name} has no argument {}.", quoted(unknown))
        } else if arguments.len() > parameters.len() {
            format!("{name} is given too many arguments.")
        } else if arguments.len() < filter.needs {
            format!(
                "{name} needs its {}.",
                listed(&parameters[..filter.needs], "and")
            )
        } else {
            return;
        };
        self.report(cause, format!("Write {name}({}).", parameters.join(", ")));
    }

    fn arguments(&mut self, arguments: &[CallArg<'_>]) -> Vec<FilterArgument> {
        let argument = |argument: &CallArg<'_>| match argument {
            CallArg::Pos(value) => (None, self.expr(value)),
            CallArg::Kwarg(name, value) => (Some((*name).into()), self.expr(value)),
            CallArg::PosSplat(_) | CallArg::KwargSplat(_) => {
                let cause = "an argument cannot start with *.";
                (None, self.report(cause, "Write the arguments one by one."))
            }
        };
        arguments.iter().map(argument).collect()
    }

    pub fn test(&mut self, call: &ast::Test<'_>) -> Expr {
        let input = self.expr(&call.expr);
        if call.name == "stale" {
            return match (path_of(&input), &input) {
                (Some((source, _)), _) => Expr::IsStale(source),
                // An unknown source has been reported already.
                (_, Expr::Constant(value)) if value.is_undefined() => input,
                _ => self.report("only a source can be stale.", "Write NAME is stale."),
            };
        }
        let arguments = self.arguments(&call.args);
        self.tested(call.name, input, arguments)
    }

    fn tested(&mut self, name: &str, input: Expr, arguments: Vec<FilterArgument>) -> Expr {
        match self.test_named(name) {
            Some(test) => Expr::Test(test, input.into(), arguments),
            None => input,
        }
    }

    /// `input is defined`, or the opposite.
    pub fn has_value(input: Expr, wanted: bool) -> Expr {
        Expr::Test(Test::HasValue(wanted), input.into(), Vec::new())
    }

    /// `'%d of %d' % (a, b)`
    pub fn percent_format(&mut self, format: Expr, values: Expr) -> Expr {
        let values = match values {
            Expr::List(values) => values,
            single => vec![single],
        };
        self.filtered(
            "format",
            format,
            values.into_iter().map(|value| (None, value)).collect(),
        )
    }

    pub fn call(&mut self, call: &ast::Call<'_>) -> Expr {
        let arguments = self.arguments(&call.args);
        match call.identify_call() {
            CallType::Function(name) => self.function(name, arguments),
            CallType::Method(input, name) => self.method(input, name, arguments),
            _ => self.report("only a function can be called.", "Remove the brackets."),
        }
    }

    fn function(&mut self, name: &str, mut arguments: Vec<FilterArgument>) -> Expr {
        let all = |arguments: Vec<FilterArgument>| {
            Expr::List(arguments.into_iter().map(|it| it.1).collect())
        };
        match (name, arguments.len()) {
            ("now", 0) => Expr::Now,
            ("range", 1..=3) => Expr::Filter(&filters::RANGE, all(arguments).into(), Vec::new()),
            ("min" | "max", 2..) => self.filtered(name, all(arguments), Vec::new()),
            _ if !FUNCTIONS.contains(&name) => {
                self.report_unknown("function", name, FUNCTIONS.into_iter())
            }
            ("now" | "range", _) | (_, 0) => self.report(
                format!("{name} is given the wrong number of arguments."),
                "Write now(), range(stop), or the value first, as in float(value).",
            ),
            _ => {
                let (_, input) = arguments.remove(0);
                self.filtered(name, input, arguments)
            }
        }
    }

    fn method(
        &mut self,
        input: &ast::Expr<'_>,
        name: &str,
        mut arguments: Vec<FilterArgument>,
    ) -> Expr {
        if name == "get" && !arguments.is_empty() {
            let field = self.field(input, arguments.remove(0).1);
            self.uses.paths.extend(path_of(&field));
            return if arguments.is_empty() {
                field
            } else {
                self.filtered("default", field, arguments)
            };
        }
        if name.ends_with("weekday") && time::FIELDS.contains(&name) {
            return self.field(input, Expr::Constant(name.into()));
        }
        let input = self.expr(input);
        match (name, METHODS.iter().find(|(method, _)| *method == name)) {
            ("startswith", _) => self.tested("startingwith", input, arguments),
            ("endswith", _) => self.tested("endingwith", input, arguments),
            (_, Some((_, filter))) => self.filtered(filter, input, arguments),
            (_, None) => {
                let others = ["get", "startswith", "endswith", "weekday", "isoweekday"];
                let known = METHODS.iter().map(|(method, _)| *method).chain(others);
                self.report_unknown("method", name, known)
            }
        }
    }
}
