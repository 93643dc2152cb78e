using static MemberValidator.Engine.Tests.Imports.SampleFiles;

namespace MemberValidator.Engine.Tests.Imports;

public class ColumnDetectionTests
{
    [Theory]
    [InlineData("Email Address,First Name,Last Name,MEMBER_RATING,OPTIN_TIME,OPTIN_IP", "a@x.org,Ana,Ruiz,0,,")]
    [InlineData(
        "First Name,Middle Name,Last Name,E-mail Address,E-mail Display Name,E-mail 2 Address", "Ana,M,Ruiz,a@x.org,Ana (a@x.org),b@x.org")]
    [InlineData("Name,Given Name,Family Name,E-mail 1 - Type,E-mail 1 - Value,E-mail 2 - Value", "Dr Ruiz,Ana,Ruiz,* Home,a@x.org,b@x.org")]
    [InlineData("EMAIL;NOM;PRENOM;SMS", "a@x.org;Ruiz;Ana;")]
    [InlineData("Name;Vorname;E-Mail-Adresse", "Ruiz;Ana;a@x.org")]
    [InlineData("Nombre;Apellidos;Correo electrónico;Estado", "Ana;Ruiz;a@x.org;Sonora")]
    [InlineData("Cognome;Nome;Indirizzo e-mail", "Ruiz;Ana;a@x.org")]
    [InlineData("Voornaam;Achternaam;E-mailadres", "Ana;Ruiz;a@x.org")]
    [InlineData("Imię;Nazwisko;Adres e-mail", "Ana;Ruiz;a@x.org")]
    [InlineData("Förnamn;Efternamn;E-post", "Ana;Ruiz;a@x.org")]
    [InlineData("Name,First name,Email", "Ana Ruiz,Ana,a@x.org")]
    [InlineData("Company name,Your name *,Your email", "Acme Ltd,\"Ruiz, Ana\",a@x.org")]
    [InlineData("Referrer email,Owner,Name,Work email", "r@x.org,o@x.org,Ana Ruiz,a@x.org")]
    [InlineData("Email,Name,Contact", "yes,Ana Ruiz,a@x.org")]
    [InlineData("email,name,active_subscription,email_disabled,plan", "a@x.org,Ana Ruiz,false,false,free")]
    [InlineData("Email,Name,Accepts Email Marketing,Accepts SMS Marketing,SMS status", "a@x.org,Ana Ruiz,yes,no,unsubscribed")]
    [InlineData("Email,Name,Order status,Soft bounces,Unsubscribe link,State", "a@x.org,Ana Ruiz,cancelled,2,https://x.org/u,NE")]
    public void Detect_export_of_a_service_finds_the_address_and_names(string header, string row) =>
        Assert.Equal("2:a@x.org/Ana/Ruiz", Read(Utf8($"{header}\n{row}")));

    [Theory]
    [InlineData("Status", "subscribed|Active|", "unsubscribed|Pending|non-subscribed|Unsubscribed by admin", "Unsubscribed")]
    [InlineData("Status", "subscribed", "cleaned|Hard bounce", "Bounced")]
    [InlineData("Email Marketing Consent", "SUBSCRIBED", "UNSUBSCRIBED|NEVER_SUBSCRIBED", "Unsubscribed")]
    [InlineData("Newsletter", "ja|WAHR|x|1", "nein|FALSCH|0|non", "Unsubscribed")]
    [InlineData("subscribed_to_emails", "true", "false", "Unsubscribed")]
    [InlineData("Unsubscribed", "false|No|0||-|NULL", "TRUE|yes|1|x|2026-01-02", "Unsubscribed")]
    [InlineData("Do Not Email", "FALSE", "TRUE", "Unsubscribed")]
    [InlineData("HasOptedOutOfEmail", "0", "1", "Unsubscribed")]
    [InlineData("UNSUB_TIME", "|0000-00-00 00:00:00", "2026-01-02 10:00:00", "Unsubscribed")]
    [InlineData("Email Suppressions", "[]", "[SPAM_COMPLAINT]", "Complained")]
    [InlineData("Hard bounced", "no", "yes", "Bounced")]
    [InlineData("Notes", "no|cancelled|asked how to unsubscribe", "Unsubscribed|opted out", "Unsubscribed")]
    public void Detect_status_column_marks_only_those_who_left(string heading, string stayed, string left, string reason)
    {
        Assert.All(stayed.Split('|'), cell => Assert.Equal("2:a@x.org", Read(Utf8($"email,{heading}\na@x.org,{cell}"))));
        Assert.All(left.Split('|'), cell => Assert.Equal($"2:a@x.org!{reason}", Read(Utf8($"email,{heading}\na@x.org,{cell}"))));
    }

    [Theory]
    [InlineData("Email list\nMade in May,,\n\nName,Email\n Cy Ng,\nAna,a@x.org", "5:/Cy/Ng 6:a@x.org/Ana", "titles_skipped")]
    [InlineData("By o@x.org\nEmail,Name\na@x.org,Ana", "1:By o@x.org 3:a@x.org/Ana", "")]
    [InlineData("By o@x.org\nName,Email\nAna,a@x.org", "3:a@x.org/Ana", "several_email_columns titles_skipped")]
    [InlineData("email@x.org\nb@x.org", "1:email@x.org 2:b@x.org", "")]
    [InlineData("ana.gmail.com\nb@x.org", "1:ana.gmail.com 2:b@x.org", "")]
    [InlineData(",Cy,Ng\nb@x.org,Bo,Li", "1: 2:b@x.org", "no_header")]
    [InlineData("Kunde,Adresse\nCy,keine\nBo,b@x.org", "2:keine 3:b@x.org", "guessed_header")]
    [InlineData("email\nno email\na@x.org\nemail", "2:no email 3:a@x.org 4:email", "")]
    [InlineData("a@x.org,r@x.org\nb@x.org,r@x.org", "1:a@x.org 2:b@x.org", "several_email_columns")]
    [InlineData("email,name\na@x.org,Ana,b@x.org", "2:a@x.org/Ana", "several_email_columns addresses_past_header")]
    [InlineData("email,notes\na@x.org,\"hi\nb@x.org,ho\"", "2:a@x.org", "several_email_columns rows_inside_cell")]
    [InlineData("email,subscribed\na@x.org,\nb@x.org,no", "2:a@x.org 3:b@x.org!Unsubscribed", "marked_not_subscribed unclear_status")]
    public void Detect_odd_layout_loses_no_row_without_a_warning(string text, string rows, string warnings) =>
        Assert.Equal((rows, warnings), (Read(Utf8(text)), Warnings(Utf8(text))));

    [Theory]
    [InlineData("Ana María  Ruiz", "Ana María/Ruiz")]
    [InlineData("de la Cruz, Ana María", "Ana María/de la Cruz")]
    [InlineData("Bo Li, Jr.", "Bo/Li, Jr.")]
    [InlineData("Cher", "Cher")]
    public void Detect_full_name_splits_it(string name, string split) =>
        Assert.Equal($"2:a@x.org/{split}", Read(Utf8($"email,name\na@x.org,\"{name}\"")));

    [Fact]
    public void Detect_addresses_that_start_late_finds_their_column()
    {
        using var sheet = Open(Utf8("Name,Contact\n" + string.Concat(Enumerable.Repeat("Cy Ng,\n", 2_000)) + "Ana,a@x.org"));
        Assert.Equal((1, 2_001), (sheet.Layout.Email, sheet.Survey.Rows));
    }

    [Fact]
    public void Detect_with_the_callers_choices_follows_them()
    {
        var file = Utf8("Email:Spare:One:Two:Keen:Status\na@x.org:b@x.org:Ana:Ruiz:no:bounced");
        var choices = new MemberValidator.Imports.ImportChoices
        {
            Delimiter = ":",
            EmailColumn = "spare",
            FirstNameColumn = "3",
            LastNameColumn = "D",
            StatusColumn = "Keen",
        };

        Assert.Equal("2:b@x.org/Ana/Ruiz!Unsubscribed", Read(file, choices));
        Assert.Equal("2:b@x.org/Ana/Ruiz", Read(file, choices with { StatusColumn = "none" }));
        Assert.Contains("no column \"Phone\"", Refusal(file, choices with { EmailColumn = "Phone" }));
        Assert.Contains("cannot be a delimiter", Refusal(file, choices with { Delimiter = "é" }));
        Assert.Contains("not a known encoding", Refusal(file, choices with { Encoding = "klingon" }));
    }
}
