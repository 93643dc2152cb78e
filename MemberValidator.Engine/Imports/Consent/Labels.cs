using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Consent;

/// <summary>Reads what names a whole group of rows: a file, a sheet, a section, or the email column's heading.</summary>
internal static class Labels
{
    private static readonly (ConsentReading Reading, Vocabulary Words)[] Certain =
    [
        (ConsentReading.NotSubscribed,
            new("nonsubscribed non_subscribed not_subscribed never_subscribed unconfirmed not_confirmed no_consent")),
        (ConsentReading.Complained, new("complained spam_complaints spam_reports marked_as_spam")),
        (ConsentReading.Bounced,
            new("cleaned_email_audience cleaned_members_export cleaned_segment bounced bounces hard_bounced hard_bounces")),
        (ConsentReading.Unsubscribed, new("""
            unsubscribed unsubscribes unsubscribers unsubscribe unsubscriptions unsubs unsub opted_out opt_outs opt_out optouts optout
            do_not_email do_not_e_mail do_not_mail do_not_contact suppressed suppressions suppression blacklist blacklisted blocklist
            abgemeldet abgemeldete abmeldungen sperrliste desabonnes desinscrits desinscriptions desabonnements bajas dados_de_baja
            disiscritti descadastrados afgemeld afmeldingen uitgeschreven
            """)),
    ];

    private static readonly Vocabulary Filler = new("""
        list lists liste lista email emails e mail address addresses adressen contacts members people users readers subscribers recipients
        audience segment export exported of the who have has from our my newsletter copy final global csv tsv txt xls xlsx ods vcf zip gz
        mailchimp jan january feb february mar march apr april may jun june jul july aug august sep sept september oct october nov november
        dec december
        """);

    private static readonly Vocabulary Staying = new("subscribed subscribers active current opted_in confirmed aktiv* actifs activos");

    // Beside other words these are harmless: a list is often "cleaned" of its duplicates.
    private static readonly Vocabulary Everyday = new("cleaned exclusive* peru perugia stop_press");

    public static ConsentReading Read(string label)
    {
        var spaced = Words.Spaced(WithoutIds(label));
        var said = Array.FindAll(Certain, each => each.Words.IsIn(spaced));
        if (said is [var only] && Words.List(Filler.RemoveFrom(only.Words.RemoveFrom(spaced))).All(word => word.All(char.IsDigit)))
            return only.Reading;

        var mayAffectConsent = said.Length > 0 && !Topics.Promise.IsIn(Words.Spaced(label));
        spaced = Words.Spaced(Headings.WithoutPromise(label));
        var isOneWord = Words.List(spaced) is [_] or [_, "csv" or "xlsx" or "txt"];
        mayAffectConsent |= Topics.Leaving.IsIn(isOneWord ? spaced : Everyday.RemoveFrom(spaced)) || Topics.NonReaders.IsIn(spaced)
            || Remarks.HasPhrase(spaced) || (Topics.Negation.IsIn(spaced) && Topics.Permission.IsIn(spaced));
        return mayAffectConsent ? ConsentReading.Unclear : ConsentReading.Subscribed;
    }

    /// <summary>Whether a title says that the rows under it are readers, and so ends a section of people who left.</summary>
    public static bool NamesReaders(string title) => Staying.IsIn(Words.Spaced(title)) && !Topics.Negation.IsIn(Words.Spaced(title));

    // Services put an id such as 0a1b2c3d4e in the name of each export.
    private static string WithoutIds(string label) => string.Join(' ', label.Split('_', '-', ' ', '.', '/')
        .Where(word => !(word.Any(char.IsAsciiDigit) && word.All(char.IsAsciiHexDigit))));
}
