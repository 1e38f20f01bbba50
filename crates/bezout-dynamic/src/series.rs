//! The commands on power series, values and recurrences.

use bezout::internal::{SeriesFunction, Variables, brief, check_name, invalid, positive_in_any};
use bezout::{Rational, Result};

use crate::command::SeriesCommand;
use crate::reading::SeriesOperand;
use crate::reply::Fields;
use crate::task::{Task, result};
use crate::{AnyPoly, Value, integer, rational};

impl SeriesCommand {
    pub(crate) fn function(&self) -> Result<SeriesFunction> {
        Ok(match self {
            Self::Expand => SeriesFunction::Identity,
            Self::Inverse => SeriesFunction::Inverse,
            Self::Log => SeriesFunction::Log,
            Self::Exp => SeriesFunction::Exp,
            Self::Revert => SeriesFunction::Revert,
            Self::Compose => SeriesFunction::Compose,
            Self::Sqrt => SeriesFunction::Power(Rational::new(1, 2)?),
            Self::Pow(k) => SeriesFunction::Power(rational(k, "the exponent")?),
            Self::Root(k) => SeriesFunction::Power(
                Rational::new(1, integer(k, "the order of the root")?)
                    .map_err(|_| invalid("there is no 0-th root"))?,
            ),
        })
    }
}

/// Dense operands as series of this precision, if the function then loses none of it.
fn truncated<'a>(
    function: &SeriesFunction,
    operands: &'a [SeriesOperand],
    precision: usize,
) -> Option<Vec<(&'a AnyPoly, usize)>> {
    let dense = |operand: &'a SeriesOperand| match operand {
        SeriesOperand::Polynomial(f) if f.is_dense() && !f.is_zero() => Some((&**f, precision)),
        _ => None,
    };
    let operands: Vec<_> = operands.iter().map(dense).collect::<Option<_>>()?;
    let loses = match function {
        SeriesFunction::Power(exponent) => {
            // A root whose order is a multiple of the characteristic needs more terms than it gives.
            let order = exponent.denominator();
            let is_inseparable = operands[0].0.modulus().is_some_and(|p| p.gcd(order).bit_len() > 1);
            operands[0].0.valuation() > 0 || order.bit_len() > 64 || is_inseparable
        }
        SeriesFunction::Compose => operands[1].0.valuation() == 0,
        _ => false,
    };
    (precision > 1 && !loses).then_some(operands)
}

impl Task<'_> {
    pub fn series(
        &self,
        command: &SeriesCommand,
        terms: Option<usize>,
        operands: &[SeriesOperand],
    ) -> Result<Fields> {
        let variable = match (&self.zero.variables()[..], &self.setting.variable) {
            ([], chosen) => chosen.as_deref().unwrap_or_else(|| self.zero.default_variable()),
            ([name], chosen) if chosen.as_ref().is_none_or(|chosen| chosen == name) => name,
            (names, chosen) => {
                let names: Vec<&str> = names
                    .iter()
                    .chain(chosen.iter().filter(|chosen| !names.contains(chosen)))
                    .map(String::as_str)
                    .collect();
                return Err(invalid(format!(
                    "a series has one variable, and the input has {}",
                    brief(names.join(", "))
                )));
            }
        };
        check_name(variable)?;
        let (function, variable) = (command.function()?, Variables::from([variable.to_owned()]));
        match terms.and_then(|terms| truncated(&function, operands, terms)) {
            Some(series) => AnyPoly::series_function(&function, &series, &variable),
            None => self.zero.read_series(&function, operands, terms, &variable),
        }
        .map(series_result)
    }

    /// The operands are the equation and the start.
    pub fn solve(&mut self, unknown: &str, terms: usize) -> Result<Fields> {
        let start = self.constant("the start")?;
        let mut others = self.occurring();
        let Some(place) = others.iter().position(|&v| self.zero.variables()[v] == unknown) else {
            return Err(invalid(format!(
                "the unknown {} is not in the equation; name it with --unknown",
                brief(unknown)
            )));
        };
        others.remove(place);
        let variable = self.only_variable_among(&others)?;
        self.polys[0].solve(unknown, &start, terms, &variable).map(series_result)
    }

    pub fn shift(&mut self) -> Result<Fields> {
        let offset = self.constant("the shift")?;
        let variable = self.variable()?;
        self.polys[0].shift(&variable, &offset).map(result)
    }

    /// At the points of the list, or at `count` powers of the last operand.
    pub fn evaluate(&mut self, count: Option<usize>) -> Result<Fields> {
        let ratio = count.map(|_| self.constant("the ratio")).transpose()?;
        let len = count.unwrap_or_else(|| self.list(0).1);
        let (f, degrees) = (&self.polys[0], self.polys[0].degrees());
        let is_dense = f.is_dense()
            || degrees.iter().all(|&degree| degree / 64 <= f.term_count() as u64)
                && positive_in_any(&[degrees]).len() <= 1;
        if is_dense && self.setting.variable.is_none() {
            let values = match ratio {
                Some(ratio) => f.geometric_values(&ratio, len)?,
                None => f.values(self.list(0).0, len)?,
            };
            return Ok(result(Value::Numbers(values, len)));
        }
        let variable = self.variable()?;
        let points = match ratio {
            Some(ratio) => self
                .zero
                .zero_in([variable.clone()].into())
                .own_variable()
                .geometric_values(&ratio, len)?
                .numbers(len)?,
            None => self.list(0).0.numbers(len)?,
        };
        let values = points.iter().map(|point| self.polys[0].substitute(&variable, point));
        Ok(result(Value::list(values.collect::<Result<Vec<_>>>()?)))
    }

    pub fn interpolate(&mut self) -> Result<Fields> {
        self.require_field()?;
        let variable = self.only_variable()?;
        AnyPoly::interpolate(self.list(0), self.list(1), &variable).map(result)
    }

    pub fn recurrence(&mut self, index: Option<&str>) -> Result<Fields> {
        self.require_field()?;
        let variable = self.only_variable()?;
        let (index, (terms, len)) = (index.map(|text| integer(text, "the index")).transpose()?, self.list(0));
        let recurrence = terms.recurrence(len, &variable)?;
        let term = index.map(|index| recurrence.recurrence_term((terms, len), &index)).transpose()?;
        let order = recurrence.degrees()[0] as usize;
        if 2 * order >= len {
            self.warnings.push(format!(
                "{len} terms do not confirm a recurrence of order {order}: that takes over {}",
                2 * order
            ));
        }
        let mut fields = result(recurrence);
        fields.extend(term.map(|term| ("term", Value::Number(term))));
        Ok(fields)
    }
}

pub(crate) fn series_result((terms, precision): (AnyPoly, usize)) -> Fields {
    result(Value::Series(terms, precision))
}
