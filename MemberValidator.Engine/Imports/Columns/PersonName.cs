using MemberValidator.Addresses;

namespace MemberValidator.Imports.Columns;

internal readonly record struct PersonName(string? First, string? Last)
{
    private static readonly string[] Suffixes = Words.List("jr sr ii iii iv phd md esq");

    /// <summary>Splits at the last space, or as "Last, First".</summary>
    public static PersonName Split(string cell)
    {
        if (Clean(cell) is not { } name)
            return default;
        var comma = name.IndexOf(',');
        if (comma >= 0 && !Suffixes.Contains(Words.Fold(name.AsSpan(comma))))
            return new(Clean(name[(comma + 1)..].Trim()), Clean(name[..comma].Trim()));
        var space = name.AsSpan(0, comma < 0 ? name.Length : comma).TrimEnd().LastIndexOf(' ');
        return space < 0 ? new(name, null) : new(name[..space], name[(space + 1)..]);
    }

    /// <summary>The name of "Ana Ruiz &lt;ana@example.org&gt;"; none for a bare address.</summary>
    public static PersonName Beside(string emailCell) => emailCell.EndsWith('>') && emailCell.Contains('@') ? Split(emailCell) : default;

    /// <summary>The cell as one line with single spaces and without a link; null if that leaves nothing.</summary>
    public static string? Clean(string cell)
    {
        if (cell.EndsWith('>') && cell.Contains('@'))
        {
            Wrapping.Remove(cell, out var name);
            cell = name.ToString();
        }
        if (cell.AsSpan().ContainsAny("\t\r\n\u00A0") || cell.Contains("  ", StringComparison.Ordinal))
            cell = string.Join(' ', cell.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return cell.Length == 0 ? null : cell;
    }
}
