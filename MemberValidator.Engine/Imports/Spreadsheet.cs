using MemberValidator.Imports.Columns;
using MemberValidator.Imports.Reading;

namespace MemberValidator.Imports;

/// <summary>An uploaded file that has been read to its end once, so nothing in it can stop an import half way.</summary>
internal sealed class Spreadsheet : IDisposable
{
    private readonly Table _table;

    private Spreadsheet(Table table, ReadingContext context)
    {
        _table = table;
        Layout = LayoutDetector.Detect(table.Rows, context);
        Survey = FileSurvey.Take(table, Layout, context);
        Warnings = context.Warnings;
    }

    public FileDialect Dialect => _table.Dialect;

    public Layout Layout { get; }

    public FileSurvey Survey { get; }

    public IReadOnlyList<Notice> Warnings { get; }

    /// <summary>The rows that get an outcome: all but titles, the header and blank rows.</summary>
    public IEnumerable<SheetRow> Rows => _table.Rows.Where(Layout.IsData);

    /// <summary>Throws <see cref="UnreadableFileException"/> for any file that cannot be imported. The stream stays the caller's.</summary>
    public static Spreadsheet Open(Stream file, ImportChoices choices, ImportOptions limits, CancellationToken cancellation = default)
    {
        var context = new ReadingContext(choices, limits, cancellation);
        var table = Table.Open(file, context);
        try
        {
            return new Spreadsheet(table, context);
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    public void Dispose() => _table.Dispose();
}
