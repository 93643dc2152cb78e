using System.Globalization;

namespace MemberValidator.Validation;

/// <summary>The endings that a count's key may have, under CLDR's category names. As in Rails, any language may word zero apart.</summary>
internal readonly record struct PluralForm(string Category, bool IsZero)
{
    public string[] Suffixes => IsZero ? [".zero", Category, ".other", ""] : [Category, ".other", ""];

    public static PluralForm? Of(object? count)
    {
        if (count is null) return null;
        if (AnyValue.AsDecimal(count) is not { } number || !decimal.IsInteger(number)) return new(".other", false);
        return new(CategoryOf(Math.Abs(number)), number == 0);
    }

    private static string CategoryOf(decimal count)
    {
        var endsInFew = count % 10 is >= 2 and <= 4 && count % 100 is not (>= 12 and <= 14);
        return CultureInfo.CurrentUICulture.TwoLetterISOLanguageName switch
        {
            "fr" or "pt" => count <= 1 ? ".one" : ".other",
            "ru" or "uk" or "be" => count % 10 == 1 && count % 100 != 11 ? ".one" : endsInFew ? ".few" : ".many",
            "pl" => count == 1 ? ".one" : endsInFew ? ".few" : ".many",
            "cs" or "sk" => count == 1 ? ".one" : count is >= 2 and <= 4 ? ".few" : ".other",
            _ => count == 1 ? ".one" : ".other",
        };
    }
}
