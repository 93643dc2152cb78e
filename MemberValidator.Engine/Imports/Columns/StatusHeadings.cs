using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace MemberValidator.Imports.Columns;

/// <summary>How a column says that someone is not subscribed.</summary>
internal enum StatusKind
{
    /// <summary>It is about something else, such as text messages.</summary>
    Unrelated,

    /// <summary>Its heading says nothing, so only a word as plain as "unsubscribed" counts.</summary>
    Unknown,

    /// <summary>"Status": a word such as cleaned or inactive.</summary>
    Status,

    /// <summary>"Subscribed": such a word, or a no.</summary>
    OptIn,

    /// <summary>"Unsubscribed": a yes, a date or a reason.</summary>
    OptOut,
}

internal static partial class StatusHeadings
{
    private static readonly string[] Unrelated = Words.List("""
        sms whatsapp phone call fax push mobile postal tracking cookie previous former softbounce link url token hash bouncerate
        unsubscriberate resubscri
        """);

    private static readonly string[] OptOuts = Words.List("""
        unsub optout optedout donotemail donotmail donotcontact donotsend dontemail noemail nomail nonewsletter nomarketing notsubscribed
        suppress blacklist blocklist emaildisabled bounce complain cleantime cleaned abgemeldet abmeld ausgetragen abbestellt keinewerbung
        desabonn desinscri dadodebaja fechadebaja desuscri disiscritt descadastr afgemeld uitgeschreven avregistrerad avprenumer afmeldt
        wypisan odhlasen
        """);

    private static readonly FrozenSet<string> ShortOptOuts =
        Words.Set("baja bajas blocked deleted deletedat inactive disabled spam markedasspam dnc gesperrt");

    private static readonly string[] OptIns = Words.List("""
        subscribed optin optedin consent acceptsmarketing acceptsemail emailmarketing marketingemail emailpermission marketingpermission
        emailable oktoemail canemail allowemail receiveemail newsletter abonniert angemeldet einwilligung suscrito iscritto consenso
        inscrito ingeschreven aangemeld toestemming
        """);

    // Not "active_subscription", which at Substack means a paid one.
    private static readonly FrozenSet<string> ShortOptIns =
        Words.Set("""
            subscribe subscriber subscription emailsubscription mailinglist active isactive enabled confirmed permission marketing mailable
            aktiv actif abonne inscrit activo attivo
            """);

    public static (StatusKind Kind, OptOut Reason) Classify(Heading heading)
    {
        var text = heading.Folded;
        if (text.HasAny(Unrelated) && !text.Contains("automatically", StringComparison.Ordinal))
            return (StatusKind.Unrelated, OptOut.None);
        if (text.HasAny(OptOuts) || ShortOptOuts.Contains(text))
            return (StatusKind.OptOut, StatusWords.ReasonIn(text));
        if (Status().IsMatch(text))
            return (StatusKind.Status, OptOut.Unsubscribed);
        var optIn = (text.HasAny(OptIns) && !Detail().IsMatch(text)) || ShortOptIns.Contains(text);
        return (optIn ? StatusKind.OptIn : StatusKind.Unknown, OptOut.Unsubscribed);
    }

    [GeneratedRegex("^(?:e?mail|subscriber|subscription|member|contact|list|marketing|mailing)*(?:status|state|statut|estado|stato|stav)$")]
    private static partial Regex Status();

    // When, where or how someone opted in, and not whether.
    [GeneratedRegex("(?:time|timestamp|date|datum|edat|ip|source|method|level|count|id|sent|opened|clicked|received)(?<!consent)$")]
    private static partial Regex Detail();
}
