//! The commands behind the operators of a front end, on polynomials, fractions and series.

use std::borrow::Cow;

use bezout::Result;
use bezout::internal::{Variables, positive_in_any};

use crate::AnyPoly;
use crate::command::{Operator, SeriesCommand};
use crate::reply::Fields;
use crate::series::series_result;
use crate::task::{Task, result};

impl Task<'_> {
    /// The operands are the numerators and denominators of two fractions in lowest terms.
    pub fn operate_on_fractions(&self, operator: Operator) -> Result<Fields> {
        AnyPoly::fraction_arithmetic(operator, std::array::from_fn(|i| &*self.polys[i])).map(fraction_result)
    }

    /// The first operand, with the others in place of these variables, all at once.
    pub fn substitute(&self, names: &[String]) -> Result<Fields> {
        let all = self.zero.variables();
        let f = self.polys[0].substitute_all(names, &self.polys[1..])?;
        let used = positive_in_any(&[f.degrees()]);
        let stays =
            |name: &&String| !names.contains(name) || used.iter().any(|&v| f.variables()[v] == **name);
        let variables: Variables = all.iter().filter(stays).cloned().collect();
        Ok(result(AnyPoly::in_variables(Cow::Owned(f), &variables).into_owned()))
    }

    pub fn operate_on_series(&mut self, operator: Operator, precisions: &[Option<usize>]) -> Result<Fields> {
        let variable = self.only_variable()?;
        AnyPoly::series_arithmetic(operator, &with_precisions(&self.polys, precisions), &variable)
            .map(series_result)
    }

    pub fn function_of_series(
        &mut self,
        command: &SeriesCommand,
        precisions: &[Option<usize>],
    ) -> Result<Fields> {
        let variable = self.only_variable()?;
        AnyPoly::series_function(&command.function()?, &with_precisions(&self.polys, precisions), &variable)
            .map(series_result)
    }
}

pub(crate) fn fraction_result([numerator, denominator]: [AnyPoly; 2]) -> Fields {
    vec![("numerator", numerator.into()), ("denominator", denominator.into())]
}

/// The operands with these precisions. One without a precision is exact.
pub(crate) fn with_precisions<'a>(
    operands: &'a [Cow<AnyPoly>],
    precisions: &[Option<usize>],
) -> Vec<(&'a AnyPoly, usize)> {
    let most = precisions.iter().flatten().copied().max().unwrap_or(0);
    let enough = |f: &AnyPoly| most.max(1).saturating_add(f.valuation() as usize);
    operands
        .iter()
        .zip(precisions)
        .map(|(f, precision)| (&**f, precision.unwrap_or_else(|| enough(f))))
        .collect()
}
