//! The names of variables, and how polynomials come to share them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::MultiPoly;
use super::layout::Layout;
use super::monomials::Monomials;
use crate::error::brief;
use crate::ring::Elements;
use crate::ring::names::check_name;
use crate::{Error, Result, Ring};

/// The names that some polynomials share. Mostly they share the list too, and are compared by its address.
#[derive(Clone, Debug, Default, Eq)]
pub struct Variables(Arc<[String]>);

impl PartialEq for Variables {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl std::ops::Deref for Variables {
    type Target = [String];

    #[inline]
    fn deref(&self) -> &[String] {
        &self.0
    }
}

impl<T: Into<Arc<[String]>>> From<T> for Variables {
    fn from(names: T) -> Self {
        Self(names.into())
    }
}

impl FromIterator<String> for Variables {
    fn from_iter<I: IntoIterator<Item = String>>(names: I) -> Self {
        Self(names.into_iter().collect())
    }
}

/// Distinct, well-formed names.
pub fn checked(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Variables> {
    distinct(names.into_iter().map(|name| name.as_ref().to_owned()).collect())
}

fn distinct(names: Vec<String>) -> Result<Variables> {
    let names = Variables::from(names);
    let mut seen = FxHashSet::default();
    for name in names.iter() {
        check_name(name)?;
        if !seen.insert(name) {
            return Err(Error::invalid(format!("the variable {} is listed twice", brief(name))));
        }
    }
    Ok(names)
}

/// The order of names, in which runs of digits count as numbers: `x2` is before `x10`.
pub fn by_name(a: &str, b: &str) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    fn pieces(name: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|piece| {
            let number = &piece[piece.iter().take_while(|&&digit| digit == b'0').count()..];
            if piece[0].is_ascii_digit() { (false, number.len(), number) } else { (true, 0, piece) }
        })
    }
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}

pub(crate) fn sort_names(names: &mut [&str]) {
    names.sort_unstable_by(|a, b| by_name(a, b));
}

/// All the names, sorted if each list is.
pub fn union(lists: &[&Variables]) -> Variables {
    let lists = lists.iter().copied();
    let first = lists.clone().next().cloned().unwrap_or_default();
    if lists.clone().all(|list| *list == first) {
        return first;
    }
    let mut seen = FxHashSet::default();
    let names: Vec<String> =
        lists.clone().flat_map(|list| list.iter()).filter(|name| seen.insert(*name)).cloned().collect();
    if { lists }.all(|list| list.is_sorted_by(|a, b| by_name(a, b).is_lt())) {
        let mut sorted: Vec<&str> = names.iter().map(String::as_str).collect();
        sort_names(&mut sorted);
        return sorted.into_iter().map(str::to_owned).collect();
    }
    names.into()
}

/// Two polynomials over one ring, in the same variables and the same layout.
pub(crate) fn aligned<'a, R: Ring>(
    a: &'a MultiPoly<R>,
    b: &'a MultiPoly<R>,
) -> Result<[Cow<'a, MultiPoly<R>>; 2]> {
    a.ring.require_same(&b.ring)?;
    if a.layout == b.layout && a.variables == b.variables {
        return Ok([a, b].map(Cow::Borrowed));
    }
    let variables = union(&[&a.variables, &b.variables]);
    let pair = [a, b].map(|f| {
        if f.variables == variables {
            Cow::Borrowed(f)
        } else {
            Cow::Owned(f.clone().in_variables(&variables))
        }
    });
    let layout = pair[0].layout.wider(pair[1].layout);
    Ok(pair.map(|f| in_layout(f, layout)))
}

pub(crate) fn in_layout<R: Ring>(f: Cow<MultiPoly<R>>, layout: Layout) -> Cow<MultiPoly<R>> {
    if f.layout == layout { f } else { Cow::Owned(f.into_owned().repacked(layout)) }
}

/// The variables that occur in any of some polynomials, which all list the same ones.
pub(crate) fn occurring<R: Ring>(polys: &[&MultiPoly<R>]) -> Vec<usize> {
    positive_in_any(&polys.iter().map(|f| f.degrees()).collect::<Vec<_>>())
}

/// The same, given the degrees of each.
pub fn positive_in_any(degrees: &[Vec<u64>]) -> Vec<usize> {
    (0..degrees.first().map_or(0, Vec::len))
        .filter(|&v| degrees.iter().any(|degrees| degrees[v] > 0))
        .collect()
}

/// The one variable that occurs, if any does.
pub(crate) fn only<R: Ring>(polys: &[&MultiPoly<R>]) -> Result<Option<usize>> {
    polys.first().map_or(Ok(None), |f| only_of(&f.variables, &occurring(polys)))
}

/// The same, given the indices of those that occur.
pub fn only_of(variables: &[String], occurring: &[usize]) -> Result<Option<usize>> {
    if occurring.len() <= 1 {
        return Ok(occurring.first().copied());
    }
    let names: Vec<&str> = occurring.iter().map(|&v| variables[v].as_str()).collect();
    Err(Error::invalid(format!(
        "this works in one variable, and the input has several: {}",
        brief(names.join(", "))
    )))
}

impl<R: Ring> MultiPoly<R> {
    /// The same polynomial with its variables in this order. It fails if one that occurs is left out.
    ///
    /// ```
    /// # use bezout::{Integers, MultiPoly};
    /// let f: MultiPoly<Integers> = "x + y".parse()?;
    /// assert_eq!(f.with_variables(["y", "x"])?.to_string(), "y + x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn with_variables(&self, variables: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let variables = checked(variables)?;
        match occurring(&[self])
            .into_iter()
            .map(|v| &self.variables[v])
            .find(|name| !variables.contains(name))
        {
            Some(name) => {
                Err(Error::invalid(format!("the variable {} is missing from the list", brief(name))))
            }
            None => Ok(self.clone().in_variables(&variables)),
        }
    }

    /// For a list with every variable that occurs.
    pub(crate) fn in_variables(mut self, variables: &Variables) -> Self {
        if self.variables == *variables {
            return self;
        }
        (self.layout, self.monomials) = rearranged(self.exponents(), &self.variables, variables);
        self.variables = variables.clone();
        self.sorted()
    }

    pub(crate) fn position(&self, variable: &str) -> Option<usize> {
        self.variables.iter().position(|name| name == variable)
    }
}

/// Monomials in other variables, among which is each that occurs.
fn rearranged(monomials: Monomials, from: &[String], to: &[String]) -> (Layout, Vec<u64>) {
    let places: FxHashMap<&String, usize> = to.iter().zip(0..).collect();
    let degrees = monomials.highest();
    let layout = Layout::new(to.len(), degrees.iter().copied().max().unwrap_or(0));
    let occurring = (0..degrees.len()).filter(|&v| degrees[v] > 0);
    let moves: Vec<_> =
        occurring.map(|v| (monomials.layout.slot(v), layout.slot(places[&from[v]]))).collect();
    (layout, monomials.moved(layout, &moves))
}
