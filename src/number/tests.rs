use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

fn integer_near_a_word_boundary(rng: &mut ChaCha8Rng) -> BigInt {
    let power = [0, 2, 31, 62, 63, 64, 127, 200][rng.random_range(0..8)];
    ((BigInt::from(1) << power) + rng.random_range(-2..=2)) * [-1, 1][rng.random_range(0..2)]
}

#[test]
fn arithmetic_agrees_with_num_rational() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..5000 {
        let [a, b, c, d] = [(); 4].map(|()| integer_near_a_word_boundary(&mut rng));
        assert_eq!(Int::from(&a).gcd(&Int::from(&b)), Int::from(&a.gcd(&b)));
        if b.is_zero() || d.is_zero() {
            continue;
        }
        let (x, y) = (BigRational::new(a, b), BigRational::new(c, d));
        let (p, q) = (Rational::from(&x), Rational::from(&y));
        assert_eq!(p.to_big(), x);
        assert_eq!(&p + &q, Rational::from(&(&x + &y)));
        assert_eq!(&p - &q, Rational::from(&(&x - &y)));
        assert_eq!(&p * &q, Rational::from(&(&x * &y)));
        assert_eq!(p.cmp(&q), x.cmp(&y));
        assert_eq!([p.floor(), p.ceil(), p.trunc()].map(|r| r.to_big()), [x.floor(), x.ceil(), x.trunc()]);
        if !y.is_zero() {
            assert_eq!(&p / &q, Rational::from(&(&x / &y)));
        }
    }
}

#[test]
fn decimals_are_exact() {
    for (text, fraction) in [("0.1", "1/10"), ("5.", "5"), (".5", "1/2"), ("-1.0E-3", "-1/1000"), ("1.5/2", "3/4")] {
        assert_eq!(text.parse::<Rational>().unwrap().to_string(), fraction);
    }
    for text in ["0.001", "-12.5", "7", "0"] {
        assert_eq!(text.parse::<Rational>().unwrap().to_decimal().unwrap(), text);
    }
    assert_eq!(Rational::new(1, 3).to_decimal(), None);
}

#[test]
fn bad_numbers_name_their_cause() {
    for text in ["", ".", "e5", "1e", "1.2.3", "--1", "1_0", "1/-2"] {
        assert_eq!(text.parse::<Rational>(), Err(NumberError::Malformed), "{text}");
    }
    assert_eq!("1e999999999".parse::<Rational>(), Err(NumberError::TooLarge));
    assert_eq!("1/0".parse::<Rational>(), Err(NumberError::ZeroDenominator));
}
