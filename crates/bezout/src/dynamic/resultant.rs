//! The commands on resultants.

use super::Value;
use super::reply::Fields;
use super::task::{Task, result};
use crate::{Result, Ring};

impl<R: Ring> Task<'_, R> {
    pub fn resultant(mut self, with_cofactors: bool) -> Result<Fields> {
        self.variable()?;
        let inputs = self.univariate()?;
        if !with_cofactors {
            return Ok(result(Value::number(&self.ring, inputs[0].resultant(&inputs[1])?)));
        }
        let (resultant, u, v) = inputs[0].resultant_with_cofactors(&inputs[1])?;
        Ok(vec![
            ("result", Value::number(&self.ring, resultant)),
            ("cofactors", Value::list([u, v].map(|f| self.named(f)))),
        ])
    }

    pub fn discriminant(mut self) -> Result<Fields> {
        let discriminant = self.univariate()?[0].discriminant()?;
        Ok(result(Value::number(&self.ring, discriminant)))
    }

    pub fn sylvester(mut self) -> Result<Fields> {
        let inputs = self.univariate()?;
        Ok(result(Value::list(
            inputs[0].sylvester(&inputs[1])?.into_iter().map(|row| Value::numbers(&self.ring, row)),
        )))
    }

    pub fn subresultants(mut self) -> Result<Fields> {
        let inputs = self.univariate()?;
        Ok(result(Value::list(inputs[0].subresultants(&inputs[1])?.into_iter().map(|f| self.named(f)))))
    }
}
