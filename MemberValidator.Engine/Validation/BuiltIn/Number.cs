using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace MemberValidator.Validation;

/// <summary>A value read as Rails reads a number: whole numbers exactly, floats to 15 digits, text in no culture.</summary>
/// <param name="Exact">Null for what a decimal cannot hold.</param>
/// <param name="Rough">The nearest double.</param>
/// <param name="IsInteger">Whether it is whole, and as text has only a sign and digits.</param>
/// <param name="IsOdd">Whether its whole part is odd.</param>
internal readonly partial record struct Number(decimal? Exact, double Rough, bool IsInteger, bool IsOdd)
{
    public static Number? From(object? value) => value switch
    {
        null or Enum => null,
        string text => Parse(text),
        double or float or Half => FromFloat(double.Parse(AnyValue.TextOf(value), CultureInfo.InvariantCulture)),
        BigInteger or Int128 or UInt128 or nint or nuint => Parse(AnyValue.TextOf(value)),
        _ => AnyValue.AsDecimal(value) is { } exact ? new(exact, (double)exact, decimal.IsInteger(exact), IsWholePartOdd(exact)) : null,
    };

    public int CompareTo(decimal limit) => Exact?.CompareTo(limit) ?? Rough.CompareTo((double)limit);

    private static Number? Parse(string text)
    {
        if (!Literal().IsMatch(text)) return null;
        var rough = double.Parse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture);
        if (text.AsSpan().TrimStart("+-").ContainsAnyExceptInRange('0', '9')) return FromFloat(rough)!.Value with { IsInteger = false };

        var fits = decimal.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exact);
        return new(fits ? exact : null, rough, IsInteger: true, IsOdd: (text[^1] - '0') % 2 == 1);
    }

    private static Number? FromFloat(double rough)
    {
        if (double.IsNaN(rough)) return null;

        // A decimal would round the smallest floats to zero.
        var exact = rough == 0 || Math.Abs(rough) > 1e-13 ? AnyValue.AsDecimal(rough) : null;
        return new(exact, rough, double.IsInteger(rough), exact is { } known && IsWholePartOdd(known));
    }

    private static bool IsWholePartOdd(decimal number) => decimal.IsOddInteger(decimal.Truncate(number));

    // What Ruby's Float() takes, less hexadecimal: single underscores between digits, and digits after any point.
    [GeneratedRegex(@"\A[ \t-\r]*[+-]?(?=\.?[0-9])(?>[0-9]+(_[0-9]+)*)?(?>\.[0-9]+(_[0-9]+)*)?(?>[eE][+-]?[0-9]+(_[0-9]+)*)?[ \t-\r]*\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Literal();
}
