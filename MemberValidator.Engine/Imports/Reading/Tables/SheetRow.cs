namespace MemberValidator.Imports.Reading;

/// <summary>A row that is not blank: the number that a spreadsheet shows, and its trimmed cells up to the last with text.</summary>
internal readonly record struct SheetRow(int Number, string[] Cells)
{
    public string this[int? column] => column is { } index && (uint)index < Cells.Length ? Cells[index] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);
}
