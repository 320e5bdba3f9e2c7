//! Reads a number under both decimal marks. The column decides which reading holds.

use crate::options::Decimal;

/// Beyond this, squares and fourth powers overflow.
pub const LARGEST: f64 = 1e60;
const CODES: &str = "USD EUR GBP GBX JPY CHF CNY RMB CAD AUD NZD HKD SGD SEK NOK DKK PLN CZK HUF RON RUB TRY INR KRW \
    BRL MXN ZAR ILS THB IDR MYR TWD AED SAR MAD EGP NGN PHP VND CLP COP ARS";
const SIGNS: &str = "US$ HK$ NZ$ NT$ CA$ AU$ MX$ CN¥ R$ A$ C$ S$ $ € £ ¥ ￥ ₹ ₽ ₩ ₺ ₪ ฿ ₫ ₦ ₱ ₴ ₿ 円 元 원 zł Kč Ft lei \
    kr. kr Fr. Rs. Rs Rp руб. TL";
const MAGNITUDES: [(&str, f64); 9] =
    [("bn", 1e9), ("mn", 1e6), ("k", 1e3), ("K", 1e3), ("m", 1e6), ("M", 1e6), ("b", 1e9), ("B", 1e9), ("T", 1e12)];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Number {
    pub point: Option<f64>,
    pub comma: Option<f64>,
    /// A percent sign or `bp` stands beside it. The readings are then in percent, not divided by 100.
    pub percent: bool,
    pub currency: bool,
}

impl Number {
    pub fn under(&self, decimal: Decimal) -> Option<f64> {
        match decimal {
            Decimal::Point => self.point,
            Decimal::Comma => self.comma,
        }
    }

    /// The mark, where only one reading is possible.
    pub fn shows(&self) -> Option<Decimal> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        }
    }
}

pub fn is_currency(text: &str) -> bool {
    currencies().any(|currency| currency == text)
}

fn currencies() -> impl Iterator<Item = &'static str> {
    SIGNS.split_ascii_whitespace().chain(CODES.split_ascii_whitespace())
}

/// Digits with at most a leading minus and one point: nearly every cell of a large file.
pub fn is_plain(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let others = digits.iter().filter(|byte| !byte.is_ascii_digit()).count();
    digits.len() > others && digits.len() < 50 && (others == 0 || others == 1 && digits.contains(&b'.'))
}

/// Excel's accounting format writes zero as a dash beside the currency.
pub fn is_accounting_zero(text: &str) -> bool {
    text.strip_suffix('-').or(text.strip_prefix('-')).is_some_and(|rest| is_currency(rest.trim()))
}

pub fn read(text: &str) -> Option<Number> {
    if is_accounting_zero(text) {
        return Some(Number { point: Some(0.0), comma: Some(0.0), percent: false, currency: true });
    }
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let bare_fraction = text[..first].ends_with(['.', ',']) && !text[..first - 1].ends_with(char::is_alphabetic);
    let start = first - usize::from(bare_fraction);
    let (point, comma) = (digits(&text[start..end], '.'), digits(&text[start..end], ','));
    point.or(comma)?;
    let mut dress = Dress { factor: 1.0, ..Dress::default() };
    dress.read(&text[..start], false)?;
    // "12." is a number, and "7203.T" a ticker.
    let after = text[end..].strip_prefix('.').filter(|rest| !rest.starts_with(char::is_alphabetic));
    dress.read(after.unwrap_or(&text[end..]), true)?;
    if dress.brackets == 1 || dress.brackets > 2 || dress.signs > 1 {
        return None;
    }
    let factor = if dress.negative || dress.brackets == 2 { -dress.factor } else { dress.factor };
    let finish = |value: Option<f64>| value.map(|value| value * factor).filter(|value| value.abs() < LARGEST);
    let (point, comma) = (finish(point), finish(comma));
    point.or(comma).map(|_| Number { point, comma, percent: dress.percent, currency: dress.currency })
}

/// What stands around the digits.
#[derive(Default)]
struct Dress {
    negative: bool,
    signs: u8,
    brackets: u8,
    percent: bool,
    currency: bool,
    factor: f64,
}

impl Dress {
    fn read(&mut self, mut rest: &str, after: bool) -> Option<()> {
        while let Some(c) = rest.chars().next() {
            let mut length = c.len_utf8();
            match c {
                '-' | '−' | '–' | '—' | '‐' | '‑' | '－' | '▲' | '△' | '+' => {
                    self.negative = c != '+';
                    self.signs = self.signs.saturating_add(1);
                }
                '(' | ')' if after == (c == ')') => self.brackets = self.brackets.saturating_add(1),
                '%' | '％' => self.percent = true,
                '\'' if !after => {}
                // Footnote marks, pence, and the flags for provisional and estimated.
                '*' | '†' | 'p' | 'e' if after && rest.len() == length => {}
                '*' if after => {}
                _ if c.is_whitespace() => {}
                _ => length = self.read_word(rest, after)?,
            }
            rest = &rest[length..];
        }
        Some(())
    }

    fn read_word(&mut self, rest: &str, after: bool) -> Option<usize> {
        if let Some(currency) = currencies().find(|currency| rest.starts_with(currency)) {
            self.currency = true;
            return Some(currency.len());
        }
        // Otherwise this would be billions of pence.
        if let Some(unit) = ["bps", "bp"].into_iter().find(|unit| after && self.factor == 1.0 && rest.starts_with(unit))
        {
            (self.percent, self.factor) = (true, 0.01);
            return Some(unit.len());
        }
        let (suffix, factor) =
            MAGNITUDES.iter().find(|(suffix, _)| after && self.factor == 1.0 && rest.starts_with(suffix))?;
        self.factor = *factor;
        Some(suffix.len())
    }
}

fn digits(text: &str, mark: char) -> Option<f64> {
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let grouper = whole.chars().find(|c| !c.is_ascii_digit());
    if grouper.is_none() && (mark == '.' || fraction.is_empty()) && exponent.is_empty() {
        return text.parse().ok();
    }
    if grouper.is_some_and(|grouper| !well_grouped(whole, grouper, !fraction.is_empty())) {
        return None;
    }
    let mut plain: String = whole.chars().filter(char::is_ascii_digit).collect();
    plain.extend([".", fraction, &exponent.replace('−', "-")]);
    plain.parse().ok()
}

/// Threes, the Indian twos before a three, or the East Asian fours.
fn well_grouped(whole: &str, grouper: char, has_fraction: bool) -> bool {
    let family = |c: char| match c {
        '\'' | '’' | '‘' | '`' | '´' => '\'',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    let mut groups = whole.split(|c| family(c) == family(grouper));
    if !matches!(family(grouper), '.' | ',' | '\'' | ' ' | '_')
        || groups.clone().any(|group| group.contains(|c: char| !c.is_ascii_digit()))
    {
        return false;
    }
    let (Some(head), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    let all = |size| groups.clone().all(|group| group.len() == size);
    let fours = grouper == ',' && last.len() == 4 && all(4) && (has_fraction || groups.clone().next().is_some());
    let threes = last.len() == 3 && (all(3) || all(2) && grouper == ',');
    (threes || fours) && (1..=last.len()).contains(&head.len()) && !head.starts_with('0')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_the_readings_it_allows() {
        let table = [
            ("1,234.50", Some(1234.5), None),
            ("1.234,50", None, Some(1234.5)),
            ("1.234", Some(1.234), Some(1234.0)),
            ("0.123", Some(0.123), None),
            ("1234,567", None, Some(1234.567)),
            ("3\u{202f}040,00", None, Some(3040.0)),
            ("1’200.5", Some(1200.5), None),
            ("61,74,921", Some(6_174_921.0), None),
            ("1,2345,6789", Some(123_456_789.0), None),
            ("$(75.25)", Some(-75.25), None),
            ("−4,88 %", None, Some(-4.88)),
            ("12,5- €", None, Some(-12.5)),
            ("CHF 12", Some(12.0), Some(12.0)),
            ("Rs.12.5", Some(12.5), None),
            ("-.5", Some(-0.5), None),
            ("1,5E-03", None, Some(0.0015)),
            ("$ -", Some(0.0), Some(0.0)),
            ("▲2560", Some(-2560.0), Some(-2560.0)),
            ("154.5 p", Some(154.5), None),
            ("2.5M", Some(2_500_000.0), None),
        ];
        for (text, point, comma) in table {
            let number = read(text).unwrap_or_else(|| panic!("{text}"));
            assert_eq!((number.point, number.comma), (point, comma), "{text}");
        }
    }

    #[test]
    fn basis_points_are_hundredths_of_a_percent() {
        for text in ["25bp", "25 bp", "+25 bps"] {
            assert_eq!(read(text).map(|number| (number.point, number.percent)), Some((Some(0.25), true)), "{text}");
        }
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in ["1O1.5", "12..3", "1,2,3", "(5", "--5", "1e999", "2024-01-02", "13.03.2025", "1 2", "10:02"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
