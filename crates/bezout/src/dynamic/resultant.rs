//! The commands on resultants.

use super::Value;
use super::reply::Fields;
use super::task::{Task, result};
use crate::{MultiPoly, Result, Ring};

/// A constant is a number, which the format `coeffs` does not put in a list.
fn value<R: Ring>(f: MultiPoly<R>) -> Value {
    if f.as_constant().is_some() { Value::Number(f.into()) } else { f.into() }
}

impl<R: Ring> Task<'_, R> {
    pub fn resultant(mut self, with_cofactors: bool) -> Result<Fields> {
        let variable = self.variable()?;
        if !with_cofactors {
            return Ok(result(value(self.polys[0].resultant(&self.polys[1], &variable)?)));
        }
        let (resultant, u, v) = self.polys[0].resultant_with_cofactors(&self.polys[1], &variable)?;
        Ok(vec![("result", value(resultant)), ("cofactors", Value::list([u, v]))])
    }

    pub fn discriminant(mut self) -> Result<Fields> {
        let variable = self.variable()?;
        Ok(result(value(self.polys[0].discriminant(&variable)?)))
    }

    pub fn sylvester(mut self) -> Result<Fields> {
        let variable = self.variable()?;
        let rows = self.polys[0].sylvester(&self.polys[1], &variable)?;
        Ok(result(Value::list(rows.into_iter().map(|row| Value::list(row.into_iter().map(value))))))
    }

    pub fn subresultants(mut self) -> Result<Fields> {
        let variable = self.variable()?;
        Ok(result(Value::list(self.polys[0].subresultants(&self.polys[1], &variable)?)))
    }
}
