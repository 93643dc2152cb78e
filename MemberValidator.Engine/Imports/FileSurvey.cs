using MemberValidator.Addresses;
using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports;

/// <summary>The first pass over a file: it counts the rows, collects the opt-outs, and notes whatever could lose someone.</summary>
internal sealed class FileSurvey(Layout layout, char? delimiter)
{
    private readonly Dictionary<ulong, OptOut> _optOuts = [];
    private readonly Tally _titles = new(), _strayAddresses = new(), _swallowedRows = new();
    private readonly Tally[] _marked = [.. layout.Statuses.Select(_ => new Tally())];
    private readonly Tally[] _unclear = [.. layout.Statuses.Select(_ => new Tally())];
    private bool _hasAddress;

    public int Rows { get; private set; }

    public int Width { get; private set; } = layout.Header?.Cells.Length ?? 0;

    /// <summary>The columns that are there to say who is subscribed, and any other that did.</summary>
    public IEnumerable<int> StatusColumns =>
        layout.Statuses.Where((column, i) => column.Kind != StatusKind.Unknown || _marked[i].Count > 0).Select(column => column.Index);

    public static FileSurvey Take(Table table, Layout layout, ReadingContext context)
    {
        var survey = new FileSurvey(layout, table.Dialect.Delimiter is { } name ? Delimiters.Named(name) : null);
        foreach (var row in table.Rows)
        {
            if (layout.IsData(row))
                survey.Add(row);
            else if (row.Number != layout.Header?.Number)
                survey._titles.Add(row);
            if (survey.Rows > context.Limits.MaxRows)
                throw context.TooManyRows();
        }
        if (!survey._hasAddress)
            throw new UnreadableFileException("no_addresses");
        survey.Warn(context);
        return survey;
    }

    /// <summary>What any row of the file says against this stored address.</summary>
    public OptOut OptOutOf(string email) => _optOuts.Count == 0 ? OptOut.None : _optOuts.GetValueOrDefault(AddressSet.Fingerprint(email));

    private void Add(SheetRow row)
    {
        Rows++;
        Width = Math.Max(Width, row.Cells.Length);
        _hasAddress = _hasAddress || row[layout.Email].Contains('@');
        for (var i = 0; i < layout.Statuses.Length; i++)
            ReadStatus(row, i);
        for (var column = 0; column < row.Cells.Length; column++)
        {
            if (column != layout.Email && row.Cells[column].Contains('@'))
                LookAtOtherAddress(row, column);
        }
    }

    private void ReadStatus(SheetRow row, int i)
    {
        var reason = layout.Statuses[i].Read(row[layout.Statuses[i].Index]);
        if (reason is null)
            _unclear[i].Add(row);
        if (reason is null or OptOut.None)
            return;
        _marked[i].Add(row);
        if (AddressParser.Parse(layout.EmailIn(row), allowUnicodeLocalPart: true).Email is { } email)
            _optOuts.TryAdd(AddressSet.Fingerprint(email), reason.Value);
    }

    private void LookAtOtherAddress(SheetRow row, int column)
    {
        var cell = row[column];
        if (delimiter is { } mark && cell.AsSpan().ContainsAny('\r', '\n') && HoldsRow(cell, mark))
        {
            // Two stray quotes make valid CSV. A note may quote a row, but a name never does.
            if (column == layout.FirstName || column == layout.LastName || column == layout.FullName)
                throw new UnreadableFileException("unclosed_quote", row.Number);
            _swallowedRows.Add(row);
        }
        else if (column >= layout.Header?.Cells.Length && EmailCell.LooksLikeAddress(cell))
        {
            _strayAddresses.Add(row);
        }
    }

    private bool HoldsRow(string cell, char mark) => cell.Split('\r', '\n').Skip(1).Select(line => line.Split(mark))
        .Any(cells => cells.Length > Math.Max(1, layout.Email) && AddressParser.Parse(cells[layout.Email]).IsValid);

    private void Warn(ReadingContext context)
    {
        _titles.Warn(context, "titles_skipped");
        _strayAddresses.Warn(context, "addresses_past_header");
        _swallowedRows.Warn(context, "rows_inside_cell");
        foreach (var (i, column) in layout.Statuses.Index())
        {
            _marked[i].Warn(context, "marked_not_subscribed", layout.Label(column.Index));

            // A "State" column of provinces is no status column at all.
            if (column.Kind == StatusKind.OptIn || Heading.Of(layout.Label(column.Index)).Folded is not ("state" or "estado" or "stato"))
                _unclear[i].Warn(context, "unclear_status", layout.Label(column.Index));
        }
    }

    private sealed class Tally
    {
        private int _firstRow;

        public int Count { get; private set; }

        public void Add(SheetRow row) => _firstRow = Count++ == 0 ? row.Number : _firstRow;

        public void Warn(ReadingContext context, string key, string column = "")
        {
            if (Count > 0)
                context.Warn(key, Notice.Count(Count), _firstRow, column);
        }
    }
}
