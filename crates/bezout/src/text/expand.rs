//! Expressions to polynomials.
//!
//! The terms of all values on the stack lie in one list, unsorted. A value also has a monomial and a sign that
//! its terms are still to be multiplied by. So a sum only moves a border, and a Horner form takes linear time.

use super::Scope;
use super::expression::{Expression, Step};
use crate::control::{checkpoint, reserve};
use crate::error::brief;
use crate::multivariate::layout::{Layout, MOST_EXPONENT, Slot, exponent_limit};
use crate::ring::{Elements, Slices, Storage};
use crate::{Error, Integers, MultiPoly, Rationals, Result, Ring};

/// The value of steps that leave one value on the stack.
pub(super) fn part<R: Ring>(
    scope: &Scope<R>,
    expression: &Expression,
    steps: &[Step],
) -> Result<MultiPoly<R>> {
    let (degree, terms) = bounds(expression, steps);
    let list = MultiPoly::empty(scope.ring.clone(), scope.variables.clone(), degree.min(MOST_EXPONENT));
    reserve(terms as f64 * (16 * list.layout.words + size_of::<R::Element>()) as f64, "the polynomial")?;
    let meaning = |(name, place): &(String, u32)| {
        let generator = scope.generators.iter().find(|(generator, _)| generator == name);
        let position = scope.position(name);
        match (generator, position) {
            (Some((_, value)), _) => Ok(Meaning::Constant(value.clone())),
            (_, Some(position)) => Ok(Meaning::Variable(position, list.layout.slot(position))),
            // No step that comes here has a name with a value.
            _ if scope.values.contains_key(name) => Ok(Meaning::Constant(scope.ring.zero())),
            _ => Err(expression.invalid(*place, "this name is taken by the field")),
        }
    };
    let meanings: Vec<Meaning<R>> = expression.names.iter().map(meaning).collect::<Result<_>>()?;
    let mut machine = Machine {
        expression,
        list,
        values: Vec::new(),
        shifts: Vec::new(),
        may_overflow: degree > MOST_EXPONENT,
    };
    for run in steps.chunks(1 << 10) {
        checkpoint()?;
        run.iter().try_for_each(|&step| machine.run(step, &meanings))?;
    }
    let value = machine.pop();
    let layout = Layout::for_degrees(&value.degrees());
    Ok(value.repacked(layout).settled())
}

/// The same for a whole expression, which over Z may have fractions on the way.
pub(super) fn whole_over_integers(
    scope: &Scope<Integers>,
    expression: &Expression,
) -> Result<MultiPoly<Integers>> {
    match expression.divides() {
        true => {
            Scope::new(Rationals, scope.variables.clone()).part(expression, &expression.steps)?.to_integers()
        }
        false => scope.part(expression, &expression.steps),
    }
}

impl MultiPoly<Rationals> {
    pub(crate) fn to_integers(&self) -> Result<MultiPoly<Integers>> {
        match self.coefficients.iter().find(|c| !c.is_integer()) {
            Some(fraction) => {
                Err(Error::invalid(format!("the coefficient {} is not an integer", brief(fraction))))
            }
            None => Ok(self.map(Integers, |c| c.numerator().clone())),
        }
    }
}

/// A bound on the total degree of every value on the way, and the number of leaves.
fn bounds(expression: &Expression, steps: &[Step]) -> (u64, usize) {
    let (mut stack, mut top, mut most, mut leaves) = (Vec::new(), 0u64, 0, 0);
    for &step in steps {
        top = match step {
            Step::Small(_) | Step::Number(_) | Step::Power(..) => {
                stack.push(top);
                leaves += 1;
                if let Step::Power(_, exponent) = step { exponent.into() } else { 0 }
            }
            Step::TimesPower(_, exponent) => top.saturating_add(exponent.into()),
            Step::Add | Step::Subtract | Step::Divide(_) => top.max(stack.pop().unwrap_or(0)),
            Step::Multiply => top.saturating_add(stack.pop().unwrap_or(0)),
            Step::Raise(index) => top.saturating_mul(
                expression.exponents[index as usize].0.numerator().try_into().unwrap_or(u64::MAX),
            ),
            Step::Negate | Step::Call(..) => top,
        };
        most = most.max(top);
    }
    (most, leaves)
}

enum Meaning<R: Ring> {
    Variable(usize, Slot),
    Constant(R::Element),
}

#[derive(Clone, Copy)]
struct Value {
    /// The index of its first term. It ends where the next value starts.
    start: usize,
    negated: bool,
}

struct Machine<'a, R: Ring> {
    expression: &'a Expression<'a>,
    /// Exponents are relative to their value's monomial, modulo `2^64` in each word.
    list: MultiPoly<R>,
    values: Vec<Value>,
    /// The monomial of each value.
    shifts: Vec<u64>,
    /// Whether every product must be checked against the limit on exponents.
    may_overflow: bool,
}

impl<R: Ring> Machine<'_, R> {
    #[inline(always)]
    fn run(&mut self, step: Step, meanings: &[Meaning<R>]) -> Result<()> {
        match step {
            Step::Small(n) => self.push_constant(self.list.ring.integer(&n.into())),
            Step::Number(index) => {
                self.push_constant(self.list.ring.integer(&self.expression.numbers[index as usize]))
            }
            Step::Power(name, exponent) => {
                self.push_constant(self.list.ring.one());
                self.times_power(&meanings[usize::from(name)], exponent.into())?;
            }
            Step::TimesPower(name, exponent) => {
                self.times_power(&meanings[usize::from(name)], exponent.into())?
            }
            Step::Negate => self.top().negated ^= true,
            Step::Add | Step::Subtract => {
                self.top().negated ^= step == Step::Subtract;
                self.add();
            }
            Step::Multiply => self.multiply()?,
            Step::Divide(place) => {
                let divisor = self.pop();
                let inverse = self.inverse(
                    &divisor,
                    place,
                    "this divides by a polynomial; use cancel for rational functions",
                )?;
                self.scale(&inverse)?;
            }
            Step::Raise(index) => self.raise(index as usize)?,
            Step::Call(function, place) => {
                return Err(self.expression.invalid(place, &function.no_polynomial()));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn top(&mut self) -> &mut Value {
        self.values.last_mut().expect("the parser balances the stack")
    }

    #[inline(always)]
    fn open_value(&mut self) {
        self.values.push(Value { start: self.list.len(), negated: false });
        self.shifts.extend(std::iter::repeat_n(0, self.list.layout.words));
    }

    #[inline(always)]
    fn push_constant(&mut self, constant: R::Element) {
        self.open_value();
        self.list.push_blank(constant);
    }

    fn push(&mut self, value: MultiPoly<R>) {
        self.open_value();
        let value = value.repacked(self.list.layout);
        self.list.monomials.extend(value.monomials);
        self.list.coefficients.extend(value.coefficients.into_vec());
    }

    fn pop(&mut self) -> MultiPoly<R> {
        let (Value { start, negated }, words) = (*self.top(), self.list.layout.words);
        self.values.pop();
        let mut value = self.list.blank(self.list.layout);
        if start == 0 {
            std::mem::swap(&mut value, &mut self.list);
        } else {
            (value.monomials, value.coefficients) =
                (self.list.monomials.split_off(start * words), self.list.coefficients.split_off(start));
        }
        let shift = self.shifts.split_off(self.values.len() * words);
        value
            .monomials
            .iter_mut()
            .zip(shift.iter().cycle())
            .for_each(|(word, shift)| *word = word.wrapping_add(*shift));
        if negated {
            value.ring.negate_slice(&mut value.coefficients);
        }
        value.without_zeros().sorted()
    }

    #[inline(always)]
    fn times_power(&mut self, meaning: &Meaning<R>, exponent: u64) -> Result<()> {
        match meaning {
            Meaning::Variable(_, slot) if !self.may_overflow => {
                let start = self.shifts.len() - self.list.layout.words;
                slot.add(&mut self.shifts[start..], exponent);
            }
            &Meaning::Variable(position, _) => {
                let exponents: Vec<u64> = (0..self.list.layout.variables)
                    .map(|v| if v == position { exponent } else { 0 })
                    .collect();
                let product = self.pop().times_monomial(&exponents)?;
                self.push(product);
            }
            Meaning::Constant(value) => self.scale(&self.list.ring.big_power(value, &exponent.into())?)?,
        }
        Ok(())
    }

    fn scale(&mut self, factor: &R::Element) -> Result<()> {
        let (start, ring) = (self.top().start, &self.list.ring);
        if self.list.len() - start > 1 {
            reserve(((self.list.len() - start) * ring.bits(factor) / 8) as f64, "the product")?;
            checkpoint()?;
            if ring.is_one(&ring.neg(factor)) {
                self.top().negated ^= true;
                return Ok(());
            }
        }
        self.list.ring.scale_slice(&mut self.list.coefficients[start..], factor);
        Ok(())
    }

    /// The shorter value is rewritten to the monomial and the sign of the longer.
    #[inline(always)]
    fn add(&mut self) {
        let (words, right) = (self.list.layout.words, *self.top());
        self.values.pop();
        let (left, end) = (*self.top(), self.list.len());
        let keeps_left = right.start - left.start >= end - right.start;
        let rewritten = if keeps_left { right.start..end } else { left.start..right.start };
        let (left_shift, right_shift) = self.shifts[(self.values.len() - 1) * words..].split_at_mut(words);
        if !keeps_left {
            left_shift.swap_with_slice(right_shift);
        }
        for monomial in
            self.list.monomials[rewritten.start * words..rewritten.end * words].chunks_exact_mut(words)
        {
            for ((word, kept), own) in monomial.iter_mut().zip(&*left_shift).zip(&*right_shift) {
                *word = word.wrapping_add(*own).wrapping_sub(*kept);
            }
        }
        if left.negated != right.negated {
            self.list.ring.negate_slice(&mut self.list.coefficients[rewritten]);
        }
        self.top().negated = if keeps_left { left.negated } else { right.negated };
        self.shifts.truncate(self.values.len() * words);
    }

    fn multiply(&mut self) -> Result<()> {
        let (words, depth, end) = (self.list.layout.words, self.values.len(), self.list.len());
        let (left, right) = (self.values[depth - 2], self.values[depth - 1]);
        let single = [(end - right.start, right.start), (right.start - left.start, left.start)]
            .into_iter()
            .find(|&(len, _)| len == 1);
        let Some((_, term)) = single.filter(|_| !self.may_overflow) else {
            let product = self.pop().checked_mul(&self.pop())?;
            self.push(product);
            return Ok(());
        };
        // The single term goes into the monomial. It leaves a zero, unless it is the last of the list.
        let factor = std::mem::replace(&mut self.list.coefficients[term], self.list.ring.zero());
        for word in 0..words {
            let added = self.shifts[(depth - 1) * words + word]
                .wrapping_add(self.list.monomials[term * words + word]);
            let shift = &mut self.shifts[(depth - 2) * words + word];
            *shift = shift.wrapping_add(added);
        }
        if term + 1 == end {
            self.list.coefficients.truncate(self.list.len() - 1);
            self.list.monomials.truncate(term * words);
        }
        self.values.pop();
        self.shifts.truncate((depth - 1) * words);
        self.top().negated ^= right.negated;
        self.scale(&factor)
    }

    fn inverse(&self, divisor: &MultiPoly<R>, place: u32, not_constant: &str) -> Result<R::Element> {
        let (ring, invalid) = (&divisor.ring, |message: &str| self.expression.invalid(place, message));
        let divisor = divisor.as_constant().ok_or_else(|| invalid(not_constant))?;
        ring.inverse(&divisor).ok_or_else(|| match ring.characteristic() {
            n if n.is_zero() => invalid("division by zero"),
            n if ring.is_zero(&divisor) => {
                invalid(&format!("division by zero: this denominator is 0 modulo {}", brief(n)))
            }
            n => invalid(&format!("this denominator has no inverse modulo {}, which is not prime", brief(n))),
        })
    }

    fn raise(&mut self, index: usize) -> Result<()> {
        let ((exponent, place), base) = (&self.expression.exponents[index], self.pop());
        if !exponent.is_integer() {
            let message = "the exponent of a polynomial must be a whole number; this root is not in the ring of the coefficients";
            return Err(self.expression.invalid(*place, message));
        }
        let exponent = exponent.numerator();
        let constant = match exponent.is_negative() {
            true => Some(self.inverse(
                &base,
                *place,
                "a polynomial has no negative exponent; use cancel for rational functions",
            )?),
            false => base.as_constant(),
        };
        match constant {
            Some(constant) => self.push_constant(base.ring.big_power(&constant, exponent)?),
            None => self.push(base.pow(exponent.try_into().map_err(|_| exponent_limit())?)?),
        }
        Ok(())
    }
}
