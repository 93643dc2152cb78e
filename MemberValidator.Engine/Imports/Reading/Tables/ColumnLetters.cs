namespace MemberValidator.Imports.Reading;

/// <summary>Between a spreadsheet's column letters (A, B, ... AA) and indexes from 0.</summary>
internal static class ColumnLetters
{
    public static string Of(int index) => (index < 26 ? "" : Of(index / 26 - 1)) + (char)('A' + index % 26);

    public static int? Parse(ReadOnlySpan<char> letters)
    {
        if (letters.Length is < 1 or > 3 || letters.ContainsAnyExceptInRange('A', 'Z'))
            return null;
        var number = 0;
        foreach (var letter in letters)
            number = number * 26 + letter - 'A' + 1;
        return number - 1;
    }
}
