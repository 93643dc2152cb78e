namespace MemberValidator.Imports.Columns;

/// <summary>A column that may mark rows as not subscribed.</summary>
internal sealed record StatusColumn(int Index, StatusKind Kind, OptOut Reason)
{
    /// <summary>Null if the column is there to say who is subscribed, and this cell says neither.</summary>
    public OptOut? Read(string cell)
    {
        if (Kind == StatusKind.Unknown && cell.Length is < 5 or > 20)
            return OptOut.None;

        var word = cell switch
        {
            "✓" or "✔" or "☑" or "✅" => "yes",
            "✗" or "✘" or "☐" or "❌" => "no",
            _ => Words.Fold(cell),
        };
        return Kind switch
        {
            StatusKind.Unknown => StatusWords.PlainOptOuts.Contains(word) ? StatusWords.ReasonIn(word) : OptOut.None,
            StatusKind.OptOut => ReadOptOut(word),
            _ when StatusWords.Subscribed.Contains(word) || StatusWords.Yes.Contains(word) => OptOut.None,
            _ when StatusWords.IsOptOut(word) => StatusWords.ReasonIn(word),
            _ when Kind == StatusKind.Status && cell == "NE" => null, // Nebraska, under "State"
            _ when StatusWords.No.Contains(word) || (Kind == StatusKind.OptIn && word is "none" or "never") => Reason,
            _ => null,
        };
    }

    private OptOut ReadOptOut(string word)
    {
        if (word.Length == 0 || StatusWords.No.Contains(word) || StatusWords.Nothing.Contains(word) || StatusWords.Subscribed.Contains(word)
            || word.StartsWith("not", StringComparison.Ordinal) && !StatusWords.IsOptOut(word)
            || word.StartsWith("soft", StringComparison.Ordinal))
        {
            return OptOut.None;
        }

        return Reason == OptOut.Unsubscribed ? StatusWords.ReasonIn(word) : Reason;
    }
}
