using System.Text.RegularExpressions;
using CsvHelper;
using MemberValidator.Addresses;
using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Reading;

/// <summary>Finds the delimiter that leaves whole addresses in cells. Counting marks would be misled by titles, names and notes.</summary>
internal static partial class Delimiters
{
    /// <summary>Stands for a file of one column. It is ASCII's unit separator, which text does not hold.</summary>
    public const char None = '\u001F';

    private const int SampleRows = 300;

    private static readonly (string Name, char Mark)[] Names =
        [("none", None), ("tab", '\t'), ("comma", ','), ("semicolon", ';'), ("pipe", '|'), ("space", ' ')];

    public static char Detect(string sample) =>
        OnlyDisplayNames().IsMatch(sample) ? None : $"{None}\t,;|".MaxBy(mark => Score(sample, mark));

    public static string NameOf(char mark) => Array.Find(Names, known => known.Mark == mark).Name ?? mark.ToString();

    public static char Named(string name) => name switch
    {
        "\\t" => '\t',
        ['\t' or (>= ' ' and <= '~' and not '"')] when !char.IsAsciiLetterOrDigit(name[0]) => name[0],
        _ when Array.Find(Names, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is (not null, var mark) => mark,
        _ => throw new UnreadableFileException("no_such_delimiter", name),
    };

    private static (int Recognized, int AlikeRows, int Width) Score(string sample, char mark)
    {
        // A stray quote must not hide the rest of the sample; whether it is fatal is decided when the file is read.
        var options =
            new CsvReaderOptions { Separator = mark, HasHeader = false, AllowLineBreaksInQuotes = false, TrimWhitespace = mark != '\t' };
        using var reader = CsvReader.FromText(sample, options);
        var recognized = 0;
        var (widths, addressColumns) = (new List<int>(), new List<int>());
        while (widths.Count < SampleRows && reader.Read())
        {
            var cells = reader.Current.ToArray();
            widths.Add(cells.Length);
            if (Array.FindIndex(cells, IsWholeAddress) is >= 0 and var column)
                addressColumns.Add(column);
            else if (cells.Any(cell => cell.AsSpan().IndexOfAny(",;\t|") < 0 && Heading.Of(cell).IsEmail))
                recognized += 2;
        }

        recognized += Commonest(addressColumns).Value;
        var (width, alike) = Commonest(widths);
        return width > 1 ? (recognized, alike, width) : (recognized, 0, 0);
    }

    private static KeyValuePair<int, int> Commonest(List<int> numbers) =>
        numbers.CountBy(number => number).OrderByDescending(group => (group.Value, -group.Key)).FirstOrDefault();

    // A pipe is legal before the @, and anything is legal in a display name, but there they are far likelier to be delimiters.
    private static bool IsWholeAddress(string cell) =>
        cell.AsSpan().IndexOfAny(";\t|") < 0 && AddressParser.Parse(EmailCell.Unwrap(cell), allowUnicodeLocalPart: true).IsValid;

    // Lines such as: Ruiz, Ana <ana@example.org>
    [GeneratedRegex(@"\A(?:\s*(?:[^\r\n,;\t|<>@\d]+(?:, [^\r\n,;\t|<>@]+)?<[^\r\n<>]+>|[^\s,;|<>]+@[^\s,;|<>]+) *(?:[\r\n]|\z))+\s*\z",
        RegexOptions.NonBacktracking)]
    private static partial Regex OnlyDisplayNames();
}
