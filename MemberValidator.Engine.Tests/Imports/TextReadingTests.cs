using System.Text;
using MemberValidator.Imports;
using MemberValidator.Imports.Reading;
using static MemberValidator.Engine.Tests.Imports.SampleFiles;

namespace MemberValidator.Engine.Tests.Imports;

public class TextReadingTests
{
    [Theory]
    [InlineData("email\n\n\na@x.org\r\n\r\nb@x.org\rc@x.org\n\u001A", "4:a@x.org 6:b@x.org 7:c@x.org")]
    [InlineData("sep=|\r\nName|Email\r\nAna Ruiz|a@x.org", "2:a@x.org/Ana/Ruiz")]
    [InlineData("Ana|Ruiz|a@x.org\nBo|Li|b@x.org", "1:a@x.org 2:b@x.org")]
    [InlineData("a|b@x.org\nc@x.org\nd@x.org", "1:a|b@x.org 2:c@x.org 3:d@x.org")]
    [InlineData("Members, autumn, 2026\nName;Email\nRuiz, Ana;a@x.org", "3:a@x.org/Ana/Ruiz")]
    [InlineData("email , name\n\u00A0a@x.org , \"Ruiz, Ana\" \n", "2:a@x.org/Ana/Ruiz")]
    [InlineData("email\tfirst\tlast\na@x.org\t\tRuiz\n\tBo\tLi", "2:a@x.org//Ruiz 3:/Bo/Li")]
    [InlineData("email,first,last\na@x.org\nb@x.org,Bo,Li,more,cells", "2:a@x.org 3:b@x.org/Bo/Li")]
    [InlineData("email,first,notes\na@x.org,An\"a,5\" tall\nb@x.org,\"Bo\" Jo,", "2:a@x.org/An\"a 3:b@x.org/\"Bo\" Jo")]
    [InlineData("email,notes\na@x.org,\"one\n\"\"two\"\"\"\nb@x.org,", "2:a@x.org 3:b@x.org")]
    [InlineData("email\na@x.org\nb,c@x.org\nd@x,org", "2:a@x.org 3:b,c@x.org 4:d@x,org")]
    [InlineData("a@x.org,\nb@x.org,\n", "1:a@x.org 2:b@x.org")]
    [InlineData("a@x.org,Ana,Ruiz", "1:a@x.org")]
    [InlineData("\na@x.org, b@x.org;c.x.org ;d@x.org;\n", "1:a@x.org 2:b@x.org 3:c.x.org 4:d@x.org")]
    [InlineData("a@x.org b@x.org", "1:a@x.org 2:b@x.org")]
    [InlineData("\"a@x.org\",\"b@x.org\"", "1:a@x.org 2:b@x.org")]
    [InlineData("a@x.org, b@x.org,\nc@x.org", "1:a@x.org 1:b@x.org 2:c@x.org")]
    [InlineData("Ruiz, Ana <a@x.org>; \"Li, Bo\" <b@x.org>", "1:Ruiz, Ana <a@x.org>/Ana/Ruiz 2:\"Li, Bo\" <b@x.org>/Bo/Li")]
    [InlineData("Ruiz, Ana <a@x.org>\nLi, Bo <b@x.org>\n", "1:Ruiz, Ana <a@x.org>/Ana/Ruiz 2:Li, Bo <b@x.org>/Bo/Li")]
    [InlineData("\"Ruiz, Ana\" <a@x.org>\nb@x.org", "1:\"Ruiz, Ana\" <a@x.org>/Ana/Ruiz 2:b@x.org")]
    [InlineData("email\n\"=HYPERLINK(\"\"mailto:a@x.org\"\",\"\"Write\"\")\"\n'b@x.org'\n=\"c@x.org\"", "2:a@x.org 3:b@x.org 4:c@x.org")]
    [InlineData("email,first\n'-a@x.org,'=2+3\nb@x.org,'t Hart", "2:-a@x.org/=2+3 3:b@x.org/'t Hart")]
    [InlineData("a@x.org, b@x.org\nc@x.org, d@x.org", "1:a@x.org 1:b@x.org 2:c@x.org 2:d@x.org")]
    [InlineData("Emails\na@x.org,b@x.org\nc@x.org,d@x.org,e.x.org", "2:a@x.org 2:b@x.org 3:c@x.org 3:d@x.org 3:e.x.org")]
    [InlineData("To: a@x.org; b@x.org;\nCc: Cy Ng <c@x.org>", "1:a@x.org 1:b@x.org 2:Cy Ng <c@x.org>/Cy/Ng")]
    [InlineData("From: me@x.org\nTo: a@x.org\nBcc:b@x.org", "1:From: me@x.org 2:a@x.org 3:b@x.org")]
    [InlineData("a@x.org;\nb@x.org;", "1:a@x.org 2:b@x.org")]
    [InlineData("a@x.org ::: b@x.org\nc@x.org and d@x.org", "1:a@x.org 1:b@x.org 2:c@x.org 2:d@x.org")]
    [InlineData("a@x.org Ana Ruiz\nb@x.org (Bo)", "1:Ana Ruiz <a@x.org>/Ana/Ruiz 2:Bo <b@x.org>/Bo")]
    [InlineData("1. Ana Ruiz - a@x.org\n- Bo: b@x.org\nCy (c@x.org)", "1:Ana Ruiz <a@x.org>/Ana/Ruiz 2:Bo <b@x.org>/Bo 3:Cy <c@x.org>/Cy")]
    [InlineData("Ana Ruiz, a@x.org, Bo Li, b@x.org", "1:Ana Ruiz <a@x.org>/Ana/Ruiz 2:Bo Li <b@x.org>/Bo/Li")]
    [InlineData("Ana Ruiz, ana@x.org\nBo Li, bo@x.org", "1:ana@x.org/Ana/Ruiz 2:bo@x.org/Bo/Li")]
    [InlineData("Ana ana@x.org\nBo li@x.org\ncy ng@x.org", "1:Ana <ana@x.org>/Ana 2:Bo li@x.org 3:cy ng@x.org")]
    [InlineData("\"Email,Name\"\n\"a@x.org,Ana Ruiz\"", "2:a@x.org/Ana/Ruiz")]
    [InlineData("Here is the list, as promised\na@x.org, b@x.org\nc@x.org, b@x.org", "2:a@x.org 2:b@x.org 3:c@x.org 3:b@x.org")]
    [InlineData("Ana Ruiz a@x.org Bo Li b@x.org", "1:Ana Ruiz <a@x.org>/Ana/Ruiz 2:Bo Li <b@x.org>/Bo/Li")]
    [InlineData("<a@x.org> Bo <b@x.org>", "1:<a@x.org> 2:Bo <b@x.org>/Bo")]
    [InlineData("a@x.org, b@x.org\nCy Ng, c@x.org\nDi Oh, d@x.org", "1:a@x.org 1:b@x.org 2:Cy Ng <c@x.org>/Cy/Ng 3:Di Oh <d@x.org>/Di/Oh")]
    [InlineData("ana ruiz ana@x.org", "1:ana ruiz <ana@x.org>/ana/ruiz")]
    public void Read_text_gives_each_row_under_its_number(string text, string rows) => Assert.Equal(rows, Read(Utf8(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Read_any_encoding_keeps_the_accents(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] file = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("\"Email\";Prénom\r\nz@x.org;Zoë")];
        Assert.Equal("2:z@x.org/Zoë", Read(file));
    }

    [Theory]
    [InlineData("Ana", "guessed_encoding")]
    [InlineData("Zoë", "mixed_encoding")]
    public void Read_legacy_byte_late_in_the_file_keeps_both_names_and_warns(string early, string warning)
    {
        var rows = string.Concat(Enumerable.Range(0, 20_000).Select(n => $"a{n}@x.org,{early}\n"));
        byte[] file = [.. Utf8($"email,first\n{rows}"), .. Encoding.Latin1.GetBytes("r@x.org,René")];

        var read = Read(file);
        Assert.EndsWith($"/{early} 20002:r@x.org/René", read);
        Assert.DoesNotContain("Ã", read);
        Assert.Equal(warning, Warnings(file));
    }

    [Theory]
    [InlineData("windows-1251", "Татьяна")]
    [InlineData("windows-1250", "Łukasz Małgorzata")]
    [InlineData("windows-1250", "Kamiński")]
    [InlineData("windows-1250", "Dvořák Novák")]
    [InlineData("windows-1250", "Věra")]
    [InlineData("windows-1250", "Černý")]
    [InlineData("windows-1250", "Petrović")]
    [InlineData("windows-1250", "Kovač")]
    [InlineData("windows-1250", "Győző László József")]
    [InlineData("windows-1250", "Cătălin")]
    [InlineData("windows-1254", "Ayşe Yılmaz Özgür")]
    [InlineData("windows-1257", "Bērziņš Jānis")]
    [InlineData("windows-1253", "Ελένη")]
    [InlineData("windows-1255", "שרה")]
    [InlineData("macintosh", "José")]
    [InlineData("macintosh", "Muñoz")]
    [InlineData("macintosh", "Müller")]
    [InlineData("macintosh", "García")]
    [InlineData("macintosh", "Björn")]
    [InlineData("macintosh", "François")]
    [InlineData("ibm850", "José")]
    [InlineData("ibm850", "Müller")]
    [InlineData("ibm850", "Björn")]
    [InlineData("ibm850", "Muñoz García")]
    [InlineData("gb18030", "王 李")]
    [InlineData("gb18030", "秀英")]
    [InlineData("big5", "陳 林")]
    [InlineData("big5", "淑芬")]
    [InlineData("shift_jis", "田中 さくら")]
    [InlineData("euc-kr", "김민준")]
    public void Read_other_code_page_asks_and_shows_the_names_and_then_uses_it(string encoding, string names)
    {
        var rows = names.Split(' ').Select((name, n) => (Line: $"a{n}@x.org,{name}", Read: $"{n + 2}:a{n}@x.org/{name}")).ToList();
        var file = CodePagesEncodingProvider.Instance.GetEncoding(encoding)
            .GetBytes("email,first\n" + string.Join('\n', rows.Select(row => row.Line)));

        Assert.Matches($@"give its encoding.* {encoding} \([^)]*({names.Replace(' ', '|')})", Refusal(file));
        Assert.Equal(string.Join(' ', rows.Select(row => row.Read)), Read(file, new() { Encoding = encoding }));
    }

    [Fact]
    public void Read_any_ordinary_western_word_asks_nothing() => Assert.All(
        """
        José Muñoz Zoë Müller Søren Bjørn Høeg Røed Bøe Sæther Kjær Åsa Ångström Jääskeläinen Väinö Hämäläinen Päivi François Hélène
        Geneviève Noël Anaïs Jérôme Benoît Lætitia Cœur Maëlys Nièvre João Gonçalves Conceição Simões Guimarães Inês Ângela Niccolò Mosè
        Forlì Gesù Peña Ibáñez Íñigo Núñez Ñuño Strauß Größe GROß MÜLLER JOSÉ Émilie Éowyn O’Brien D’Angelo Dell’Acqua O´Neill Anne’s Mª
        Nº £5 €20 20°C Acme® Þórunn Guðrún Siobhán Pádraig Miloš Šimon Žižek Raúl Lluís Col·legi Öztürk Çelik Köln–Bonn «Ana» “Bo” Straße
        Mañana… à Brontë Eugène
        """.Split([' ', '\n']),
        word => Assert.Equal("guessed_encoding", Warnings(TextEncodings.Windows1252.GetBytes($"email,first\na@x.org,{word}"))));

    [Fact]
    public void Read_one_line_longer_than_any_row_gives_every_address()
    {
        using var sheet =
            Open(Utf8(string.Join("; ", Enumerable.Range(0, 30_000).Select(n => $"a{n}@x.org"))), limits: new() { MaxRowBytes = 1024 });
        Assert.Equal((30_000, "a29999@x.org"), (sheet.Survey.Rows, sheet.Rows.Last()[0]));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\uFEFF \r\n,,\r\n", "empty")]
    [InlineData("email,name\n", "No email addresses")]
    [InlineData("name,twitter\nAna,@ana", "No email addresses")]
    [InlineData("email,referrer email\n,a@x.org", "No email addresses")]
    [InlineData("email,name\n\na@x.org,\"Ana", "Row 3 opens a quote")]
    [InlineData("email,notes\na@x.org,\"Ana\nb@x.org,Bo\nc@x.org,\"Cy\"\n", "Row 2 opens a quote")]
    [InlineData("email,name\na@x.org,\"Ana\nb@x.org,Bo\"\nc@x.org,Cy", "Row 2 opens a quote")]
    [InlineData("%PDF-1.7 a@x.org", "PDF")]
    [InlineData("\uFEFF<!DOCTYPE html><td>a@x.org</td>", "HTML")]
    [InlineData("<?xml version='1.0'?><a>a@x.org</a>", "XML")]
    [InlineData("[\n {\"email\": \"a@x.org\"}]", "JSON")]
    [InlineData("BEGIN:VCARD\nEMAIL:a@x.org", "vCard file is damaged")]
    [InlineData("\u0001\u0002\u0003\u0004\u0005a@x.org", "format")]
    public void Open_unsafe_text_names_the_cause(string text, string cause) => Assert.Contains(cause, Refusal(Utf8(text)));

    [Theory]
    [InlineData("email\na@x.org\n\nb@x.org", "email\na@x.org\nb@x.org\nc@x.org", "limit of 2 rows")]
    [InlineData("email,b,c,,,\na@x.org,1,2", "email,b,c\na@x.org,1,2,3", "Row 2 has more than the limit of 3 columns")]
    [InlineData("email\naaaa@x.org", "email\naaaaa@x.org", "Row 2 has a cell longer than the limit of 10 characters")]
    public void Open_at_a_limit_reads_and_past_it_names_the_limit(string at, string past, string cause)
    {
        var limits = new ImportOptions { MaxRows = 2, MaxColumns = 3, MaxCellLength = 10 };

        Open(Utf8(at), limits: limits).Dispose();
        Assert.Contains(cause, Refusal(Utf8(past), limits: limits));
    }

    [Fact]
    public void Open_row_without_end_stops_at_the_row_limit() => Assert.Contains(
        "Row 2 runs past the limit of 1 MB",
        Refusal(Utf8("email\n\"" + new string('a', 3 << 20)), limits: new() { MaxRowBytes = 1 << 20 }));
}
