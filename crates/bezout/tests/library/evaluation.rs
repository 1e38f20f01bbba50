//! Evaluation, interpolation, shifts and recurrences.

use bezout::{Field, Integer, Integers, Poly, Rationals, Ring};
use fastrand::Rng;

use crate::samples::{affordable, element, field, len, poly};

fn horner<R: Ring>(f: &Poly<R>, point: &R::Element) -> R::Element {
    f.coefficients().iter().rfold(f.ring().zero(), |value, c| f.ring().add(&f.ring().mul(&value, point), c))
}

fn powers<R: Ring>(ring: &R, ratio: &R::Element, count: usize) -> Vec<R::Element> {
    std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, ratio))).take(count).collect()
}

fn values<R: Ring>(ring: R) {
    let mut rng = Rng::with_seed(1);
    for round in 0..16 {
        let [degree, count] = [(); 2].map(|()| {
            if round < 2 {
                rng.usize(1..affordable(&ring, 600))
            } else {
                len(&mut rng, affordable(&ring, 600))
            }
        });
        let f = poly(&ring, &mut rng, degree, 9);
        let points: Vec<_> = (0..count).map(|_| element(&ring, &mut rng, 3)).collect();
        let plain = |points: &[R::Element]| points.iter().map(|point| horner(&f, point)).collect::<Vec<_>>();
        assert_eq!(f.evaluate_all(&points).unwrap(), plain(&points), "{ring}");
        let ratio = ring.integer(&[5, 3, 0, 1, -1][round % 5].into());
        assert_eq!(
            f.evaluate_geometric(&ratio, count).unwrap(),
            plain(&powers(&ring, &ratio, count)),
            "{ring}"
        );

        let (offset, point) = (element(&ring, &mut rng, 3), element(&ring, &mut rng, 30));
        assert_eq!(
            f.shift(&offset).unwrap().evaluate(&point),
            horner(&f, &ring.add(&point, &offset)),
            "{ring}"
        );
        assert_eq!(f.shift(&offset).unwrap().shift(&ring.neg(&offset)).unwrap(), f, "{ring}");
        let factors: Vec<_> =
            points.iter().map(|point| Poly::new(ring.clone(), [ring.neg(point), ring.one()])).collect();
        assert_eq!(Poly::from_roots(ring.clone(), &points), Poly::product(ring.clone(), &factors), "{ring}");
    }
}

#[test]
fn values_match_horner() {
    over_prime_fields!(values);
    values(field(360));
    values(Integers);
    values(Rationals);
}

fn interpolations<R: Field>(ring: R) {
    let mut rng = Rng::with_seed(2);
    for _ in 0..12 {
        let size =
            usize::try_from(&ring.characteristic()).ok().filter(|&p| p > 0).map_or(usize::MAX, |p| p - 1);
        let count = len(&mut rng, affordable(&ring, 1500)).min(size);
        let (f, ratio) = (poly(&ring, &mut rng, count, 9), ring.integer(&5.into()));
        let points: Vec<_> = (0..count).map(|i| ring.integer(&i.into())).collect();
        assert_eq!(
            Poly::interpolate(ring.clone(), &points, &f.evaluate_all(&points).unwrap()).unwrap(),
            f,
            "{ring}"
        );
        assert_eq!(
            Poly::interpolate_geometric(ring.clone(), &ratio, &f.evaluate_geometric(&ratio, count).unwrap())
                .unwrap(),
            f,
            "{ring}"
        );
    }
}

#[test]
fn interpolation_undoes_evaluation() {
    over_prime_fields!(interpolations);
    interpolations(Rationals);
    assert!(
        Poly::interpolate(field(7), &[1, 8], &[2, 3])
            .unwrap_err()
            .to_string()
            .contains("point 1 is repeated")
    );
    assert!(
        Poly::interpolate_geometric(field(7), &2, &[1, 2, 3, 4])
            .unwrap_err()
            .to_string()
            .contains("repeated")
    );
}

fn recurrences<R: Field>(ring: R) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..12 {
        let order = len(&mut rng, affordable(&ring, 400));
        let planted = poly(&ring, &mut rng, order + 1, 4).monic().unwrap();
        let mut terms: Vec<_> = (0..order).map(|_| element(&ring, &mut rng, 4)).collect();
        for k in order..3 * order + 5 {
            let pairs = terms[k - order..].iter().zip(planted.coefficients());
            terms.push(pairs.fold(ring.zero(), |sum, (term, c)| ring.sub(&sum, &ring.mul(term, c))));
        }
        let found = Poly::recurrence(ring.clone(), &terms[..2 * order + order % 2]).unwrap();
        assert!(planted.exact_div(&found).unwrap().is_some(), "{ring}");
        for k in [0, order, terms.len() - 2, terms.len() - 1] {
            assert_eq!(found.recurrence_term(&terms, &k.into()).unwrap(), terms[k], "{ring}");
        }
    }
}

#[test]
fn recurrences_are_found_and_continued() {
    over_prime_fields!(recurrences);
    recurrences(Rationals);
}

#[test]
fn far_terms_are_found_or_refused_early() {
    let index = Integer::from(10).pow(30).unwrap();
    let term = |text: &str| {
        text.parse::<Poly<Integers>>().unwrap().recurrence_term(&[0, 1, 4].map(Integer::from), &index)
    };
    assert_eq!(term("(x - 1)^3"), Ok(&index * &index));
    assert_eq!(term("x^2 - x - 1").unwrap_err().kind(), bezout::ErrorKind::DigitLimit);
    // The Fibonacci numbers have the period 20 modulo 5.
    assert_eq!(
        Poly::parse(field(5), "x^2 - x - 1").unwrap().recurrence_term(&[0, 1], &(index + Integer::from(4))),
        Ok(3)
    );
}
