using MemberValidator.Imports.Reading;
using MemberValidator.Models;

namespace MemberValidator.Imports.Columns;

/// <summary>A column that the host reads into a property of its own.</summary>
internal sealed record HostColumn(IReadOnlyList<string> Headings, Action<MemberBase, string> Assign);

/// <summary>The host's columns that one file has.</summary>
internal sealed class HostColumns(IEnumerable<HostColumn> mapped, Layout layout)
{
    private readonly (int Index, HostColumn Column)[] _found = [.. mapped
        .Select(column => (Index: Array.FindIndex(layout.Header?.Cells ?? [], cell => column.Headings.Contains(Words.Fold(cell))), column))
        .Where(pair => pair.Index >= 0)];

    /// <summary>Returns the heading of a cell that the host could not convert, or null.</summary>
    public string? Assign(MemberBase member, SheetRow row)
    {
        foreach (var (index, column) in _found)
        {
            try
            {
                if (row[index].Length > 0)
                    column.Assign(member, row[index]);
            }
            catch (Exception exception) when (exception is FormatException or OverflowException or ArgumentException)
            {
                return layout.Label(index);
            }
        }
        return null;
    }
}
