using System.Text;
using CsCheck;
using MemberValidator.Engine.Tests.Addresses;
using MemberValidator.Imports;
using MemberValidator.Imports.Reading;
using static MemberValidator.Engine.Tests.Imports.SampleFiles;

namespace MemberValidator.Engine.Tests.Imports;

public class ReadingPropertyTests
{
    private static readonly string[] Headings = ["Email", "First name", "Last name", "Notes"];

    private static readonly Gen<string> Text = Gen.OneOf("Ana", "Zoë ", "O'Dea", " ", ",", ";", "\t", "|", "\"", "\n", "7", "<b>", "=")
        .Array[0, 5].Select(pieces => string.Concat(pieces).Trim());

    private static readonly Gen<string[]> Order =
        Gen.Int.Array[4].Select(keys => keys.Zip(Headings).Order().Select(pair => pair.Second).ToArray());

    private static readonly Gen<string[][]> Tables = Gen.Select(Order, Text.Array[4].Array[1, 12], (header, rows) =>
        (string[][])[[.. header],
            .. rows.Select((row, n) => row.Select((cell, i) => header[i] == "Email" ? $"p{n}@x.org" : cell).ToArray())]);

    public static MatrixTheoryData<char, string, string> Dialects => new(",;\t|", ["utf-8", "utf-16", "iso-8859-1"], ["\n", "\r\n", "\r"]);

    [Theory, MemberData(nameof(Dialects))]
    public void Read_random_table_in_a_dialect_gives_it_back(char delimiter, string encoding, string lineEnd)
    {
        string Cell(string text, bool always) =>
            always || text.AsSpan().ContainsAny(delimiter, '"', '\n') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

        foreach (var (table, quoteAll) in Seeded.Draw(Gen.Select(Tables, Gen.Bool), 25))
        {
            var text = string.Join(lineEnd, table.Select(row => string.Join(delimiter, row.Select(cell => Cell(cell, quoteAll)))));
            AssertReadsBack(table, Encoding.GetEncoding(encoding).GetBytes(text));
        }
    }

    [Fact]
    public void Read_random_workbook_gives_it_back() =>
        Assert.All(Seeded.Draw(Tables, 50), table => AssertReadsBack(table, Zip(Parts(("List", SheetData(table))))));

    [Fact]
    public void Read_what_SafeCsv_wrote_gives_it_back() => Assert.All(Seeded.Draw(Tables, 100), table =>
    {
        var text = new StringWriter();
        Array.ForEach(table, row => SafeCsv.WriteRow(text, row));
        Assert.DoesNotMatch("(^|\r\n)\"?=", text.ToString());
        AssertReadsBack(table, Utf8(text.ToString()));
    });

    [Fact]
    public void Open_damaged_file_reads_it_or_names_a_cause()
    {
        string[] names = [.. "imports lists workbooks".Split(' ')
            .SelectMany(folder => Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Cases", folder))).Order()];
        var damage = Gen.Select(Gen.OneOf(names), Gen.Select(Gen.Int[0, 9_999], Gen.Byte).Array[1, 4]);
        Assert.All(Seeded.Draw(damage, 2_000), sample =>
        {
            byte[] file = [.. File.ReadAllBytes(sample.Item1), 10];
            Array.ForEach(sample.Item2, change => file[change.Item1 % file.Length] = change.Item2);
            var thrown = Record.Exception(() => Read(file));
            Assert.True(thrown is null or UnreadableFileException, $"{sample.Item1}: {thrown}");
        });
    }

    private static void AssertReadsBack(string[][] table, byte[] file)
    {
        using var sheet = Open(file);
        Assert.Equal(Array.IndexOf(table[0], "Email"), sheet.Layout.Email);
        Assert.Equal(table[1..], sheet.Rows.Select(row => Enumerable.Range(0, 4).Select(column => row[column]).ToArray()));
    }
}
