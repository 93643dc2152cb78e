using System.Buffers;
using System.Text.RegularExpressions;
using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Consent;

/// <summary>What a column is for, as far as permission goes.</summary>
internal enum ColumnSense
{
    /// <summary>Nothing in it counts: it is about text messages, or is a detail of a known service's.</summary>
    Ignored,

    /// <summary>About something else. A remark in it raises a question.</summary>
    OtherSubject,

    /// <summary>The heading says nothing. The values may.</summary>
    Unknown,

    /// <summary>"Contact?": a question if it holds yes and no.</summary>
    MaybeQuestion,

    /// <summary>"State": a status if it holds no provinces.</summary>
    MaybeStatus,

    /// <summary>It bears on permission, and only the client knows which way.</summary>
    Question,

    /// <summary>"Consent date": a blank among dates is in doubt.</summary>
    DateAgreed,

    /// <summary>"Status", of the subscription or of anything else.</summary>
    Status,

    /// <summary>"Removed": a blank or a no is fine, and anything else is in doubt.</summary>
    LeaverFlag,

    /// <summary>Certainly the status of the subscription.</summary>
    MailStatus,

    /// <summary>Certainly "is subscribed".</summary>
    OptIn,

    /// <summary>Certainly "has opted out", or bounced or complained.</summary>
    OptOut,

    /// <summary>The same, and any text in it is the reason why.</summary>
    OptOutReason,
}

/// <summary>Tells a column's sense from its heading. The certain senses come only from a match of the whole heading.</summary>
internal static partial class Headings
{
    private const int MostWordsInLabel = 4;

    private static readonly SearchValues<char> EndsOfClauses = SearchValues.Create("(,.!;（。");

    public static ColumnSense SenseOf(string heading)
    {
        var folded = Words.Fold(heading);
        return OptOut().Match(folded) is { Success: true } optOut
                ? optOut.Groups["reason"].Success ? ColumnSense.OptOutReason : ColumnSense.OptOut
            : OptIn().IsMatch(folded) ? ColumnSense.OptIn
            : MailStatus().IsMatch(folded) ? ColumnSense.MailStatus
            : folded is "state" or "estado" or "stato" or "etat" or "stan" ? ColumnSense.MaybeStatus
            : Guess(heading);
    }

    /// <summary>What a yes means under a heading that is certainly an opt-out.</summary>
    public static ConsentReading OptOutUnder(string heading) => Words.Fold(heading) switch
    {
        var folded when folded.HasAny(["bounce", "clean"]) => ConsentReading.Bounced,
        var folded when folded.HasAny(["complain", "spam"]) => ConsentReading.Complained,
        _ => ConsentReading.Unsubscribed,
    };

    public static bool IsNegated(string heading) =>
        Words.Spaced(WithoutPromise(heading)) is var spaced && (Topics.Negation.IsIn(spaced) || Topics.Leaving.IsIn(spaced));

    /// <summary>Without a clause such as "(you can unsubscribe at any time)". A heading of one clause is left whole.</summary>
    public static string WithoutPromise(string heading)
    {
        var clauses = heading.Split('(', ')', '.', '?', '!', ';', '–', '—', '\n');
        var rest = string.Join(' ', clauses.Where(clause => !Topics.Promise.IsIn(Words.Spaced(clause))));
        return rest.Any(char.IsLetter) ? rest : heading;
    }

    private static ColumnSense Guess(string heading)
    {
        heading = WithoutUnit(heading);
        var spaced = Words.Spaced(heading);
        var isLabel = Words.List(spaced).Length <= MostWordsInLabel && heading.Length <= 40 && !heading.AsSpan().ContainsAny(EndsOfClauses);
        var (leaves, permits) = (Topics.Leaving.IsIn(spaced), Topics.Permission.IsIn(spaced));
        if (!Topics.Mail.IsIn(spaced) && (isLabel || !Topics.Promise.IsIn(spaced)))
        {
            if (Topics.OtherChannels.IsIn(spaced) && (isLabel || !permits || !Joins().IsMatch(spaced)))
                return ColumnSense.Ignored;
            if (Topics.OtherSubjects.IsIn(spaced) && !Marketing().IsMatch(spaced))
                return ColumnSense.OtherSubject;
        }

        var isNoun = isLabel && !heading.Contains('?') && !Topics.Status.IsIn(spaced);
        if (isNoun && Topics.Details.IsIn(spaced))
            return leaves || spaced.Contains(" previous ", StringComparison.Ordinal) ? ColumnSense.Ignored : ColumnSense.Unknown;
        if (isLabel && leaves && IsOnlyAboutLeaving(heading, Topics.Leaving.RemoveFrom(spaced)))
            return ColumnSense.LeaverFlag;
        if (isNoun && !leaves && Topics.Kinds.IsIn(spaced))
            return permits || Topics.Contact.IsIn(spaced) ? ColumnSense.MaybeQuestion : ColumnSense.Unknown;
        if (isNoun && Topics.Times.IsIn(spaced) && !IsNegated(heading) && (permits || Topics.Confirming.IsIn(spaced)))
            return ColumnSense.DateAgreed;
        if (isLabel && !leaves && Topics.Status.IsIn(spaced))
            return ColumnSense.Status;
        return permits || (leaves && Topics.Contact.IsIn(spaced)) ? ColumnSense.Question
            : leaves || Topics.Contact.IsIn(spaced) || LooksLikeAQuestion(heading, spaced) ? ColumnSense.MaybeQuestion
            : ColumnSense.Unknown;
    }

    // No list of words knows every way to ask "Shall we write to you?", or what "NL" is short for. So the form of a heading counts too.
    private static bool LooksLikeAQuestion(string heading, string spaced) => !Topics.Facts.IsIn(spaced)
        && (heading.Contains('?') || Words.List(spaced).Length > MostWordsInLabel || Words.List(spaced) is [{ Length: 2 or 3 }]);

    // In "Emails opened (6mo)" the word in brackets is a unit.
    private static string WithoutUnit(string heading) =>
        Unit().Match(heading) is { Success: true } unit && !IsNegated(unit.Value)
            && Topics.Details.IsIn(Words.Spaced(heading.AsSpan(0, unit.Index)))
            ? heading[..unit.Index]
            : heading;

    // Whether a yes under the heading can only mean that the person left. That is not so for "Not unsubscribed" or "Subscribe or
    // unsubscribe", nor in a script without spaces, where one word may be a whole sentence.
    private static bool IsOnlyAboutLeaving(string heading, string rest) =>
        !heading.Contains('/') && !Topics.Negation.IsIn(rest) && !Topics.Promise.IsIn(rest) && !Joining().IsMatch(rest)
            && !heading.Any(c => c >= '\u0E00');

    [GeneratedRegex("""
        ^(?:is|has|date)?(?:e?mail|marketing|newsletter|portal|global)?
        (?: unsubscribed? | unsub | unsubscription | optedout | optout | donot(?:e?mail|contact|sende?mails?|allow(?:bulk)?emails?)
          | suppressed | (?<reason>suppressions) | blacklisted | blocklisted | (?<=mail)disabled | (?:hard)?bounced
          | (?<=portal|global)bounce | hardbounce | clean(?=time) | complained | spamcomplaint | spamreport | markedasspam
          | abgemeldet | abbestellt | ausgetragen | desabonne | desinscrit | dadodebaja | disiscritto | descadastrado
          | afgemeld | uitgeschreven )
        (?:(?:of|from)(?:all)?(?:e?mails?|marketing|newsletters?))?(?:at|on|am|date|time|timestamp|flag|(?<reason>reason))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex OptOut();

    [GeneratedRegex("""
        ^(?: (?:is)?subscribed(?:to(?:e?mails?|newsletter))?
           | (?:e?mail|marketing|newsletter)*(?:optin|optedin|consent|permission)(?<!^permission)
           | (?:buyer)?accepts(?:e?mail)?marketing | acceptsemails? | e?mailmarketing | marketingemails? | oktoemail | canemail | emailable
           | newsletter(?:subscribed|subscriber)? | (?:newsletter)?abonniert | nieuwsbrief | infolettre | boletin | nyhe[td]sbrev )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OptIn();

    [GeneratedRegex("^(?:e?mail|newsletter|marketing|subscriber|list|optin|consent)+(?:subscription|permission|contact)?(?:status|state)$")]
    private static partial Regex MailStatus();

    // These words make a heading about marketing, even if it names another subject: "Send me news of ticket sales".
    [GeneratedRegex("""
        [ ](?: marketing | offers | promotion\w* | subscribe | contact\w* | touch | inform\w* | receive | send | hear | keep
             | list | invitations | notif\w* | sign[ ]me | tell | told | future | upcoming
             | werbung | erhalten | recevoir | recibir | ricevere | receber | ontvangen )
        (?<!did[ ]you[ ]hear)[ ]
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Marketing();

    [GeneratedRegex(@"\(\w+\)$")]
    private static partial Regex Unit();

    // A heading that joins several channels, such as "By text or otherwise", may include email.
    [GeneratedRegex(" (?:and|or|und|oder|et|ou|y|o) ")]
    private static partial Regex Joins();

    [GeneratedRegex(" (?:or|oder|ou|o|in|subscribed?|optin|active|keep|stay|can|may|an\\w*meld\\w*|alta) ")]
    private static partial Regex Joining();
}
