namespace MemberValidator.Imports.Reading;

/// <summary>Counts the rows that one warning is about, and remembers the first.</summary>
internal sealed class RowTally
{
    private int _count, _firstRow;

    public void Add(SheetRow row) => _firstRow = _count++ == 0 ? row.Number : _firstRow;

    public void Warn(ReadingContext context, string key, string column = "")
    {
        if (_count > 0)
            context.Warn(key, Notice.Count(_count), _firstRow, column);
    }
}
