#include "common/formats/decimal.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>

/* Integers up to 2^53 and these powers are exact doubles, so their product or quotient is rounded only once
 * (Clinger's fast path). */
#define LARGEST_EXACT_INTEGER (UINT64_C(1) << 53)
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                       1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

#define DIGITS_IN_64_BITS 19
#define DIGITS_THAT_DECIDE_ROUNDING 800 /* a tie between two doubles has at most 768 */
#define EXPONENT_CAP 1000000000L
#define MOST_PLAIN_DECIMALS 9 /* printed without the C library */

/* The value is the integer spelled by `digits`, without their point, times ten to the `exponent`. */
typedef struct {
    Slice digits;
    long digit_count, exponent;
    uint64_t integer; /* if there are few enough digits */
    const char *end;
} Decimal;

static inline const char *scan_digits(const char *start, const char *end, Decimal *decimal)
{
    const char *at = start;
    uint64_t integer = decimal->integer;
    for (; at < end && is_digit(*at); at++)
        integer = 10 * integer + (uint64_t)(*at - '0');
    decimal->integer = integer;
    decimal->digit_count += at - start;
    return at;
}

static inline void scan_exponent(const char *end, Decimal *decimal)
{
    const char *at = decimal->end;
    if (end - at < 2 || (lower_case(*at) != 'e' && lower_case(*at) != 'd'))
        return;
    bool negative = at[1] == '-';
    long exponent = 0;
    for (at += negative || at[1] == '+' ? 2 : 1; at < end && is_digit(*at); decimal->end = ++at)
        exponent = exponent < EXPONENT_CAP ? 10 * exponent + (*at - '0') : exponent;
    decimal->exponent += negative ? -exponent : exponent;
}

static inline Decimal scan_parts(Slice text)
{
    Decimal decimal = {.end = text.start};
    const char *at = scan_digits(text.start, text.end, &decimal);
    if (at < text.end && *at == '.') {
        const char *fraction = at + 1;
        at = scan_digits(fraction, text.end, &decimal);
        decimal.exponent = fraction - at;
    }
    if (decimal.digit_count > 0) {
        decimal.digits = (Slice){text.start, at};
        decimal.end = at;
        scan_exponent(text.end, &decimal);
    }
    return decimal;
}

typedef struct {
    char text[DIGITS_THAT_DECIDE_ROUNDING + 32];
} PointlessText;

/* Without a decimal point, strtod() reads a number alike in every locale. */
static const char *spell_without_point(const Decimal *decimal, PointlessText *spelling)
{
    int length = 0;
    long exponent = decimal->exponent;
    for (const char *at = decimal->digits.start; at < decimal->digits.end; at++) {
        if (*at == '.' || (*at == '0' && length == 0))
            continue;
        if (length < DIGITS_THAT_DECIDE_ROUNDING) {
            spelling->text[length++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0')
            spelling->text[length - 1] = '1'; /* keeps the number off a tie */
    }
    if (length == 0)
        return "0";
    snprintf(spelling->text + length, sizeof spelling->text - (size_t)length, "e%ld", exponent);
    return spelling->text;
}

const char *scan_decimal(Slice text, double *value)
{
    Decimal decimal = scan_parts(text);
    if (decimal.digit_count <= DIGITS_IN_64_BITS && decimal.integer <= LARGEST_EXACT_INTEGER &&
        labs(decimal.exponent) < COUNT_OF(powers_of_ten)) {
        double integer = (double)decimal.integer, power = powers_of_ten[labs(decimal.exponent)];
        *value = decimal.exponent < 0 ? integer / power : integer * power;
    } else {
        PointlessText spelling;
        *value = strtod(spell_without_point(&decimal, &spelling), NULL);
    }
    return decimal.end;
}

static int take_sign(Slice *word)
{
    if (slice_is_empty(*word) || (*word->start != '-' && *word->start != '+'))
        return 1;
    return *word->start++ == '-' ? -1 : 1;
}

bool parse_number(Slice word, double *value)
{
    int sign = take_sign(&word);
    if (slice_is_empty(word))
        return false;
    if (scan_decimal(word, value) != word.end) {
        if (!slice_is(word, "inf|infinity"))
            return false;
        *value = INFINITY;
    }
    *value = sign * *value + 0.0; /* -0 becomes +0 */
    return true;
}

long double parse_long_number(Slice word)
{
    int sign = take_sign(&word);
    Decimal decimal = scan_parts(word);
    PointlessText spelling;
    return sign *
           (decimal.digit_count > 0 ? strtold(spell_without_point(&decimal, &spelling), NULL) : INFINITY);
}

bool has_comma_in_number(Slice word)
{
    for (const char *at = word.start; word.end - at >= 2; at++)
        if (at[0] == ',' && is_digit(at[1]))
            return true;
    return false;
}

const char *comma_advice(Slice word)
{
    return has_comma_in_number(word) ? "; it has a comma: " COMMA_ADVICE : "";
}

static NumberText spell_fixed_point(bool negative, uint64_t integer, int decimals)
{
    char reversed[sizeof(NumberText)];
    int length = 0;
    for (int place = 0; integer > 0 || place <= decimals; place++, integer /= 10) {
        if (place == decimals && place > 0)
            reversed[length++] = '.';
        reversed[length++] = (char)('0' + integer % 10);
    }
    if (negative)
        reversed[length++] = '-';
    NumberText number = {{0}};
    for (int k = 0; k < length; k++)
        number.text[k] = reversed[length - 1 - k];
    return number;
}

/* Replaces the locale's decimal point, which may be several bytes, in what printf() made of a finite value.
 */
static NumberText with_plain_point(NumberText printed)
{
    NumberText number = {{0}};
    int length = 0;
    for (const char *at = printed.text; *at; at++) {
        if (is_digit(*at) || strchr("+-e", *at))
            number.text[length++] = *at;
        else if (length == 0 || number.text[length - 1] != '.')
            number.text[length++] = '.';
    }
    return number;
}

NumberText format_number(double value)
{
    if (!isfinite(value))
        return isnan(value) ? (NumberText){"nan"} : value > 0 ? (NumberText){"inf"} : (NumberText){"-inf"};
    for (int decimals = 0; decimals <= MOST_PLAIN_DECIMALS; decimals++) {
        double integer = rint(fabs(value) * powers_of_ten[decimals]);
        if (integer < powers_of_ten[DBL_DIG] && integer / powers_of_ten[decimals] == fabs(value))
            return spell_fixed_point(value < 0, (uint64_t)integer, decimals);
    }
    for (int digits = DBL_DIG;; digits++) {
        NumberText number;
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        number = with_plain_point(number);
        double again;
        if (digits == DBL_DECIMAL_DIG || (parse_number(slice_of(number.text), &again) && again == value))
            return number;
    }
}

NumberText format_long_number(long double value)
{
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.*Lg", LDBL_DECIMAL_DIG, value);
    return with_plain_point(number);
}
