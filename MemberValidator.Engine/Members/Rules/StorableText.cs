using System.Buffers;
using System.Text;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Checks that text fits its column on every database, so that it is never cut and never an error of the database's.</summary>
internal static class StorableText
{
    public static string? Tidy(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    public static void Check(ValidationErrors errors, string property, string? text, int maxLength, bool allowLineBreaks = false)
    {
        if (text is null)
            return;
        if (text.Length > maxLength)
            errors.Add(property, "too_long", values: new Dictionary<string, object?> { ["count"] = maxLength });
        else if (text.AsSpan().ContainsAnyExceptInRange(' ', '~') && !IsPrintable(text, allowLineBreaks))
            errors.Add(property, "invalid", messageKey: "unprintable");
    }

    private static bool IsPrintable(ReadOnlySpan<char> text, bool allowLineBreaks)
    {
        while (!text.IsEmpty)
        {
            if (Rune.DecodeFromUtf16(text, out var rune, out var length) != OperationStatus.Done)
                return false;
            var isBreak = rune.Value is '\r' or '\n' or '\t' or 0x2028 or 0x2029;
            if (isBreak ? !allowLineBreaks : Rune.IsControl(rune))
                return false;
            text = text[length..];
        }

        return true;
    }
}
