namespace MemberValidator.Imports.Reading;

/// <summary>How a file turned out to be written. Null where a thing does not apply to its format.</summary>
internal sealed record FileDialect(string Format)
{
    public string? Encoding { get; init; }

    public string? Delimiter { get; init; }

    public string? Sheet { get; init; }

    public IReadOnlyList<string> Sheets { get; init; } = [];
}

/// <summary>The rows of a file in any format. They are streamed from the start each time that they are enumerated.</summary>
internal sealed class Table(FileDialect dialect, IEnumerable<SheetRow> rows, Stream? scratch = null) : IDisposable
{
    public FileDialect Dialect => dialect;

    public IEnumerable<SheetRow> Rows => rows;

    /// <summary>The file must be seekable, and stay open for as long as the table is used.</summary>
    public static Table Open(Stream file, ReadingContext context) => FileFormats.Detect(file) switch
    {
        FileFormats.Text => TextFile.Open(file, context),
        var format => Workbook.Open(file, format, context),
    };

    public void Dispose() => scratch?.Dispose();
}
