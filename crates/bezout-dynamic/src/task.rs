//! A command's input over one ring, and the way to the code that answers it.

use std::borrow::Cow;

use bezout::Result;
use bezout::internal::{Variables, brief, check_name, invalid, only_of, positive_in_any};

use crate::operations::needs_field;
use crate::reply::Fields;
use crate::{AnyPoly, Command, Operator, Reply, Setting, Value};

pub(crate) struct Task<'a> {
    /// All in the same variables.
    pub polys: Vec<Cow<'a, AnyPoly>>,
    /// Each is so many coefficients of a polynomial.
    pub lists: Vec<(Cow<'a, AnyPoly>, usize)>,
    pub setting: &'a Setting,
    pub warnings: &'a mut Vec<String>,
    /// 0 over the ring, in those variables.
    pub zero: AnyPoly,
}

impl Task<'_> {
    pub fn run(&mut self, command: &Command) -> Result<Reply> {
        Reply::timed(|| match *command {
            Command::Expand => Ok(result(self.polys.remove(0).into_owned())),
            Command::Mul => self.product(),
            Command::DivRem => self.div_rem(),
            Command::Derivative => {
                self.variable().map(|variable| result(self.polys[0].derivative(&variable)))
            }
            Command::Integral => {
                self.variable().and_then(|variable| self.polys[0].integral(&variable)).map(result)
            }
            Command::Content => self.content(),
            Command::Gcd { cofactors, algorithm, clear_denominators } => {
                self.gcd(cofactors, algorithm, clear_denominators)
            }
            Command::Lcm => self.lcm(),
            Command::Xgcd => self.xgcd(),
            Command::Series { .. } => unreachable!("its operands are not read as polynomials"),
            Command::Cancel | Command::CancelFactored | Command::Apart => {
                let one = self.zero.one();
                self.on_fraction(
                    command,
                    AnyPoly::fraction_arithmetic(Operator::Multiply, [&self.polys[0], &one, &one, &one])?,
                )
            }
            Command::Solve { ref unknown, terms } => self.solve(unknown, terms),
            Command::Resultant { cofactors } => self.resultant(cofactors),
            Command::Discriminant => self.discriminant(),
            Command::Sylvester => self.sylvester(),
            Command::Subresultants => self.subresultants(),
            Command::Squarefree => self.squarefree(),
            Command::Factor => self.factor(),
            Command::Roots => self.roots(),
            Command::RealRoots { digits, ref between } => self.real_roots(digits, between.as_ref()),
            Command::ComplexRoots { digits } => self.complex_roots(digits),
            Command::Irreducible => self.irreducible(),
            Command::Eisenstein => self.eisenstein(),
            Command::ApproxGcd(ref wanted) => self.approx_gcd(wanted),
            Command::Operate(operator) => self.polys[0].arithmetic(operator, &self.polys[1]).map(result),
            Command::OperateOnFractions(operator) => self.operate_on_fractions(operator),
            Command::OperateOnSeries(operator, ref precisions) => {
                self.operate_on_series(operator, precisions)
            }
            Command::FunctionOfSeries(ref command, ref precisions) => {
                self.function_of_series(command, precisions)
            }
            Command::Substitute(ref names) => self.substitute(names),
            Command::Shift => self.shift(),
            Command::Evaluate { count } => self.evaluate(count),
            Command::Interpolate => self.interpolate(),
            Command::Recurrence { ref index } => self.recurrence(index.as_deref()),
        })
    }

    /// Takes the last operand, which is `what` and must be a number.
    pub fn constant(&mut self, what: &str) -> Result<AnyPoly> {
        self.polys
            .pop()
            .filter(|f| f.is_constant())
            .map(Cow::into_owned)
            .ok_or_else(|| invalid(format!("{what} must be a number")))
    }

    /// The indices of the variables that occur in the operands.
    pub fn occurring(&self) -> Vec<usize> {
        positive_in_any(&self.polys.iter().map(|f| f.degrees()).collect::<Vec<_>>())
    }

    /// The variable to act on.
    pub fn variable(&mut self) -> Result<String> {
        self.variable_among(&self.occurring())
    }

    fn variable_among(&mut self, occurring: &[usize]) -> Result<String> {
        let names = self.zero.variables();
        let used: Vec<&str> = occurring.iter().map(|&v| names[v].as_str()).collect();
        match (&self.setting.variable, &used[..], &names[..]) {
            (Some(name), ..) if self.zero.generator_names().contains(name) => {
                Err(invalid(format!("{} generates the field, and is no variable", brief(name))))
            }
            (Some(name), ..) => {
                check_name(name)?;
                if !names.contains(name) && !used.is_empty() {
                    self.warnings.push(format!("the variable {} is not in the input", brief(name)));
                }
                Ok(name.clone())
            }
            (None, [name], _) => Ok((*name).to_owned()),
            (None, [], [name]) => Ok(name.clone()),
            (None, [], _) => Ok(self.zero.default_variable().to_owned()),
            (None, several, _) => Err(invalid(format!(
                "choose the variable to act on with --var: the input has {}",
                brief(several.join(", "))
            ))),
        }
    }

    /// The one variable that occurs, as a list, for a command that works in one.
    pub fn only_variable(&mut self) -> Result<Variables> {
        self.only_variable_among(&self.occurring())
    }

    pub fn only_variable_among(&mut self, occurring: &[usize]) -> Result<Variables> {
        let index = only_of(self.zero.variables(), occurring)?;
        let name = self.variable_among(occurring)?;
        if let Some(other) = index.map(|index| &self.zero.variables()[index]).filter(|other| **other != name)
        {
            return Err(invalid(format!(
                "this works in one variable, and the input has {} beside {}",
                brief(other),
                brief(name)
            )));
        }
        Ok([name].into())
    }

    pub fn require_field(&self) -> Result<()> {
        if matches!(self.zero, AnyPoly::Integers(_)) { needs_field() } else { self.zero.require_domain() }
    }

    pub fn list(&self, index: usize) -> (&AnyPoly, usize) {
        (&self.lists[index].0, self.lists[index].1)
    }
}

pub(crate) fn result(value: impl Into<Value>) -> Fields {
    vec![("result", value.into())]
}
