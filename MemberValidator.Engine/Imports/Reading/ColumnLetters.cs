namespace MemberValidator.Imports.Reading;

/// <summary>Between a spreadsheet's column letters (A, B, ... AA) and indexes from 0.</summary>
internal static class ColumnLetters
{
    public static string Of(int index) => (index < 26 ? "" : Of(index / 26 - 1)) + (char)('A' + index % 26);

    public static int? Parse(string letters) => letters.Length is >= 1 and <= 3 && letters.All(char.IsAsciiLetterUpper)
        ? letters.Aggregate(0, (number, letter) => number * 26 + letter - 'A' + 1) - 1
        : null;
}
