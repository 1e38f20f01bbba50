//! Power series, against their defining equations.

use bezout::{ErrorKind, Field, Integer, Integers, Poly, Rationals, Ring, Series};
use fastrand::Rng;

use crate::samples::{affordable, field, len, poly};

/// A series with these first terms, followed by many random ones or by a few.
fn sample<R: Ring>(ring: &R, rng: &mut Rng, first: &[i32], precision: usize) -> Series<R> {
    let count = [precision, precision, precision / 3, 3][rng.usize(..4)];
    let mut terms = poly(ring, rng, count + 2, 3).into_coefficients();
    if rng.usize(..5) == 0 {
        terms
            .iter_mut()
            .enumerate()
            .filter(|(i, _)| i % (count / 5 + 1) > 0)
            .for_each(|(_, c)| *c = ring.zero());
    }
    terms.iter_mut().zip(first).for_each(|(c, &n)| *c = ring.integer(&n.into()));
    Series::new(Poly::new(ring.clone(), terms), precision)
}

fn constant<R: Ring>(like: &Series<R>, text: &str) -> Series<R> {
    Series::parse(like.ring().clone(), text, like.precision()).unwrap()
}

/// The inverse by Graeffe's step: `1 / f(x) = f(-x) / (f(x) f(-x))`, whose denominator is a series in `x^2`.
fn graeffe_inverse<R: Ring>(f: &Series<R>) -> Series<R> {
    let (ring, n) = (f.ring(), f.precision());
    let series =
        |n, term: &dyn Fn(usize) -> R::Element| Series::new(Poly::new(ring.clone(), (0..n).map(term)), n);
    let at = |f: &Series<R>, i| f.coefficient(i).unwrap();
    if n == 1 {
        return series(1, &|_| ring.inverse(&at(f, 0)).unwrap());
    }
    let mirrored = series(n, &|i| if i % 2 == 0 { at(f, i) } else { ring.neg(&at(f, i)) });
    let even = f * &mirrored;
    let half = graeffe_inverse(&series(n.div_ceil(2), &|i| at(&even, 2 * i)));
    mirrored * series(n, &|i| if i % 2 == 0 { at(&half, i / 2) } else { ring.zero() })
}

fn functions<R: Field>(ring: R) {
    let mut rng = Rng::with_seed(1);
    for round in 0..14 {
        let n = if round == 0 {
            affordable(&ring, 5000).min(5000)
        } else {
            len(&mut rng, affordable(&ring, 2000)) + 1
        };
        let (f, h) = (sample(&ring, &mut rng, &[1], n), sample(&ring, &mut rng, &[0, 1], n));
        assert_eq!(f.inverse().unwrap(), graeffe_inverse(&f), "{ring} {n}");
        assert_eq!(h.checked_div(&f).unwrap() * &f, h, "{ring} {n}");
        let cube = &f * &f * &f;
        assert_eq!(
            f.pow(&Integer::from(-9)).unwrap() * &cube * &cube * &cube,
            constant(&f, "1"),
            "{ring} {n}"
        );
        for (k, power) in [(2, &f * &f), (3, cube)] {
            let root = power.root(k).unwrap();
            assert_eq!(root, f.truncate(root.precision()), "{ring} {n}");
            assert_eq!(
                root.precision(),
                if ring.characteristic() == k.into() { n.div_ceil(k as usize) } else { n }
            );
        }
        if ring.characteristic().is_zero() || ring.characteristic() >= n.into() {
            let exp = h.exp().unwrap();
            assert_eq!(exp.derivative(), (h.derivative() * &exp).truncate(n - 1), "{ring} {n}");
            assert_eq!(exp.log().unwrap(), h, "{ring} {n}");
        } else {
            assert_eq!(h.exp().unwrap_err().kind(), ErrorKind::NoAnswer);
        }
    }
}

#[test]
fn functions_obey_their_equations() {
    over_prime_fields!(functions);
    functions(Rationals);
}

#[test]
fn a_long_inverse_goes_in_blocks() {
    let f = Series::new(poly(&field(998_244_353), &mut Rng::with_seed(2), 40_000, 0), 40_001);
    assert!(f.inverse().unwrap() * &f == constant(&f, "1"));
}

fn compositions<R: Ring>(ring: R) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..12 {
        let n = len(&mut rng, affordable(&ring, 1200).min(150)) + 1;
        let (f, g) = (sample(&ring, &mut rng, &[], n), sample(&ring, &mut rng, &[0, -1], n));
        let term = |c: &R::Element| Series::new(Poly::new(ring.clone(), [c.clone()]), n);
        let horner = f.as_poly().coefficients().iter().rfold(constant(&f, "0"), |sum, c| sum * &g + term(c));
        assert_eq!(f.compose(&g).unwrap(), horner, "{ring} {n}");
        assert_eq!(g.compose(&g.revert().unwrap()).unwrap(), constant(&g, "x"), "{ring} {n}");

        let equation = [g.clone(), sample(&ring, &mut rng, &[1], n), constant(&f, "0"), f];
        let y = Series::solve(&equation, &ring.zero()).unwrap();
        assert_eq!(
            equation.iter().rfold(constant(&g, "0"), |sum, c| sum * &y + c),
            constant(&g, "0"),
            "{ring} {n}"
        );
    }
}

#[test]
fn composition_matches_horner_and_reversion_undoes_it() {
    over_prime_fields!(compositions);
    compositions(field(12));
    compositions(Integers);
    compositions(Rationals);
}

#[test]
fn expressions_expand_to_their_series() {
    for (text, p, expected) in [
        ("(1 + x)^(10^30)", 5, "1 + O(x^6)"),
        ("(2x + x^2)^(10^30)", 0, "O(x^6)"),
        ("(1 - x^1000000000000)^-1", 0, "1 + O(x^6)"),
        (
            "(exp(x) - 1 - x)/x^2 - 1/x + 1/x",
            0,
            "1/5040*x^5 + 1/720*x^4 + 1/120*x^3 + 1/24*x^2 + 1/6*x + 1/2 + O(x^6)",
        ),
        ("sqrt(x^8 + 2x^9)", 0, "x^5 + x^4 + O(x^6)"),
        ("(-8/27 x^3)^(2/3)", 0, "4/9*x^2 + O(x^6)"),
        ("sqrt(2 + x^5)", 7, "6*x^5 + 3 + O(x^6)"),
        ("sqrt(1 + x^2 + x^10)", 2, "x^5 + x + 1 + O(x^6)"),
        ("exp(x^2)", 3, "2*x^4 + x^2 + 1 + O(x^6)"),
        ("log(1 + x^3)", 2, "x^3 + O(x^6)"),
        ("exp(0) + sqrt(0) + 0^0", 3, "2 + O(x^6)"),
    ] {
        let series = if p == 0 {
            Series::parse(Rationals, text, 6).map(|f| f.to_string())
        } else {
            Series::parse(field(p), text, 6).map(|f| f.to_string())
        };
        assert_eq!(series.as_deref(), Ok(expected), "{text}");
    }
    assert_eq!("1/(1 - x + O(x^40))".parse::<Series<Integers>>().unwrap().precision(), 40);
    assert_eq!(Series::parse(Rationals, "exp(x)", 0).unwrap().to_string(), "O(x^0)");
}

#[test]
fn a_missing_series_names_the_condition_that_failed() {
    for (text, cause) in [
        ("1/x", "no power series"),
        ("log(2 + x)", "constant term 1"),
        ("exp(1 + x)", "constant term 0"),
        ("sqrt(x^101)", "no multiple of 2"),
        ("sqrt(-1 + x)", "has no root"),
        ("1/(x - x)", "division by zero"),
        ("1/(1/(1 - x) - 1/(1 - x))", "as far as it is known"),
        ("1 + O(x^2)", "only 2 terms"),
    ] {
        let message = Series::parse(Rationals, text, 4).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    let series = |text| Series::parse(Rationals, text, 4).unwrap();
    assert!(series("x^2").revert().unwrap_err().to_string().contains("coefficient of x"));
    assert!(
        Series::solve(&["x", "0", "1"].map(series), &0.into()).unwrap_err().to_string().contains("singular")
    );
    assert!(Series::solve(&["x", "1"].map(series), &1.into()).unwrap_err().to_string().contains("no root"));
}
