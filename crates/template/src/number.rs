//! Numbers as other programs read them.

/// CalculiX drops what follows the 20th character of a number, and says nothing.
const FREE_WIDTH: usize = 19;
/// More would only show the noise of arithmetic.
const MOST_DIGITS: usize = 12;
/// A field that holds fewer digits of a number that has more is too narrow.
const LEAST_DIGITS: usize = 4;

/// A finite number for a list with commas or for a command line.
pub fn free(value: f64) -> String {
    real(value, FREE_WIDTH).unwrap_or_else(|| format!("{value:e}"))
}

/// As many digits as fit in `width` columns, always with a decimal point, without which Fortran
/// may shift them.
pub fn real(value: f64, width: usize) -> Option<String> {
    let forms = |digits: usize| {
        let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
        let is_moderate = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
        // Adding zero turns −0 into 0.
        let plain = is_moderate.then(|| with_point(format!("{}", rounded + 0.0)));
        plain.into_iter().chain(std::iter::once_with(move || with_point(format!("{rounded:e}"))))
    };
    let digits = (LEAST_DIGITS..=MOST_DIGITS.min(width.max(LEAST_DIGITS))).rev();
    digits.flat_map(forms).find(|form| form.len() <= width).filter(|_| value.is_finite())
}

fn with_point(mut text: String) -> String {
    if !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}

/// DEFORM's own form: 21 columns, and three digits of exponent.
pub fn deform(value: f64) -> String {
    let text = format!("{:.10e}", value + 0.0);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{mantissa:>16}E{:+04}", exponent.parse::<i32>().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_density_survives_ten_columns() {
        assert_eq!(real(7.85e-9, 10).unwrap(), "7.85e-9");
        assert_eq!(real(7850.0 * 1e-12, 10).unwrap(), "7.85e-9");
        assert_eq!(real(-1.234_567_89e-10, 10).unwrap(), "-1.235e-10");
        assert_eq!(real(205_000.0, 10).unwrap(), "205000.0");
        assert_eq!(real(4.86e8, 10).unwrap(), "4.86e8");
        assert_eq!((real(1.2345e-9, 6), real(f64::NAN, 10)), (None, None));
    }

    #[test]
    fn every_size_of_number_keeps_its_digits_and_its_width() {
        for step in -600..600 {
            let value = (-1.0f64).powi(step) * 1.123_456_789_f64.powi(step);
            for (width, error) in [(10, 5e-4), (16, 1e-9), (FREE_WIDTH, 1e-11)] {
                let text = real(value, width).unwrap();
                let read: f64 = text.parse().unwrap();
                assert!(text.len() <= width && (read / value - 1.0).abs() <= error, "{text}");
            }
        }
    }

    #[test]
    fn deform_gets_the_form_of_its_own_files() {
        assert_eq!(deform(0.3) + &deform(-217e3), "    3.0000000000E-001   -2.1700000000E+005");
    }
}
