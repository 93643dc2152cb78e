using System.Collections.Frozen;
using System.Text.RegularExpressions;
using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Consent;

/// <summary>What a cell says by itself. As flags, what a whole column holds.</summary>
[Flags]
internal enum CellValue
{
    None = 0,
    Blank = 1 << 0,
    Yes = 1 << 1,
    No = 1 << 2,
    Date = 1 << 3,
    Number = 1 << 4,

    /// <summary>Said only of mail: subscribed, opted in.</summary>
    Subscribed = 1 << 5,

    /// <summary>Good standing of any kind: active, member, weekly.</summary>
    Active = 1 << 6,

    /// <summary>Bad standing of any kind: pending, cancelled, lapsed.</summary>
    Inactive = 1 << 7,

    /// <summary>Said only of mail: never subscribed, unconfirmed.</summary>
    NeverAgreed = 1 << 8,
    Unsubscribed = 1 << 9,
    Bounced = 1 << 10,
    Complained = 1 << 11,

    /// <summary>The state of an order or a booking: paid, shipped, attending.</summary>
    Business = 1 << 12,

    /// <summary>The label of a box that was ticked: "Sign me up".</summary>
    Ticked = 1 << 13,
    Other = 1 << 14,

    OptOut = Unsubscribed | Bounced | Complained,
    Positive = Yes | Subscribed | Active | Ticked,
}

internal static partial class CellValues
{
    // These mean an opt-out in whatever column they stand.
    private const string PlainUnsubscribed = """
        unsubscribed unsub unsubbed optedout optout donotemail donotmail donotcontact suppressed blacklisted blocklisted abgemeldet
        abbestellt ausgetragen desabonne desabonnee desinscrit desinscrite dadodebaja dadadebaja desuscrito disiscritto descadastrado
        afgemeld uitgeschreven avregistrerad afmeldt avmeldt wypisany odhlasen leiratkozott dezabonat отписан отписался 已退订 配信停止 수신거부
        """;

    private const string EnglishYes =
        "yes y true t 1 x on checked ticked ok okay sure yeah yep agree agreed iagree accept accepted iaccept allow allowed granted given";

    private const string EnglishNo = "no n false f 0 00 off unchecked none never disagree donotallow";
    private const string PlainBounced = "bounced hardbounce hardbounced";
    private const string PlainComplained = "complained spamcomplaint markedasspam";

    private static readonly FrozenSet<string> Plain = Words.Set($"{PlainUnsubscribed} {PlainBounced} {PlainComplained}");

    private static readonly FrozenDictionary<string, CellValue> Known = new (CellValue Value, string Words)[]
    {
        (CellValue.Blank, "null nil na nan nat 00000000 00000000000000"),
        (CellValue.Yes, $"""
            {EnglishYes}
            ja j wahr oui vrai si verdadero vero sim verdadeiro waar sant sand tak ano kylla igen da evet jah taip ya iya bai ndiyo oo có
            да так ναι 是 はい 예 네 نعم بله כן ใช่ हाँ истина prawda pravda tosi igaz dogru
            """),
        (CellValue.No, $"""
            {EnglishNo} nein falsch non faux falso nao nee onwaar nej nei falskt usann falsk ei nie ne nem nu hayir tidak ez hapana hindi
            không нет ні не οχι 否 いいえ 아니오 아니요 لا خیر לא ไม่ ไม่ใช่ नहीं ложь falsz nepravda epatosi hamis yanlis
            """),
        (CellValue.Subscribed, """
            subscribed optedin optin doubleoptin singleoptin consented marketingcontact abonniert suscrito suscrita подписан 已订阅
            """),
        (CellValue.Active, """
            active subscriber subscribe confirmed verified enabled valid deliverable implied express explicit current live new regular
            member customer client lead prospect donor volunteer student staff alumni vip gold silver bronze platinum registered in free
            premium standard basic trial daily weekly monthly quarterly annual yearly html married single aktiv angemeldet bestatigt
            mitglied kunde actif abonne abonnee inscrit inscrite membre activo activa alta socio cliente attivo iscritto ativo inscrito
            actief aangemeld ingeschreven lid
            """),
        (CellValue.Inactive, """
            inactive pending blocked cancelled canceled disabled deleted removed archived rejected declined denied refused expired lapsed
            left former resigned suspended paused deceased dead closed banned invalid out inaktiv gesperrt gekundigt ausgetreten
            verstorben inactif decede baja inactivo cancelado pendiente fallecido inattivo annullato inativo inactief
            """),
        (CellValue.NeverAgreed, """
            notsubscribed nonsubscribed neversubscribed unconfirmed notconfirmed unactivated awaitingconfirmation pendingconfirmation
            notoptedin noconsent nopermission nopermissionset nopermissionsset nonmarketingcontact transactional unbestatigt
            """),
        (CellValue.Unsubscribed, $"{PlainUnsubscribed} unsubscribe revoked withdrawn consentwithdrawn usersuppressed"),
        (CellValue.Bounced, $"{PlainBounced} cleaned bounce undeliverable unreachable invalidemail rebotado"),
        (CellValue.Complained, $"{PlainComplained} complaint spam junk abuse"),
        (CellValue.Business, """
            paid unpaid refunded shipped delivered fulfilled unfulfilled processing completed complete overdue invoiced attending attended
            checkedin waitlist waitlisted going noshow won bezahlt offen versandt paye pagado enviado pagato pago betaald
            """),
    }.SelectMany(kind => Words.Set(kind.Words), (kind, word) => (word, kind.Value))
        .ToFrozenDictionary(each => each.word, each => each.Value);

    private static readonly FrozenSet<string> EnglishAnswers = Words.Set($"{EnglishYes} {EnglishNo}");

    private static readonly Vocabulary Ticks = new("""
        sign_me_up subscribe_me add_me keep_me send_me email_me id_like_to_receive i_would_like_to_receive i_want_to_receive i_agree
        i_consent subscribe_to join_the_mailing join_our_mailing ich_mochte je_souhaite quiero_recibir
        """);

    private static readonly Vocabulary Qualifiers = new("but except unless aber mais pero post phone sms text");

    public static CellValue Of(string cell)
    {
        switch (cell)
        {
            case "" or "\\N" or "[]" or "{}" or "-" or "--" or "–" or "—":
                return CellValue.Blank;
            case "✓" or "✔" or "✔️" or "☑" or "☑️" or "☒" or "✅" or "👍" or "+" or "○" or "〇" or "1.0":
                return CellValue.Yes;
            case "✗" or "✘" or "☐" or "❌" or "👎" or "×":
                return CellValue.No;
        }

        var folded = Words.Fold(cell);
        if (Known.TryGetValue(folded, out var known))
            return cell is ['-', '1'] ? CellValue.Other : known;
        if (DateOrTime().IsMatch(cell))
            return CellValue.Date;
        return folded.Length > 0 && folded.All(char.IsAsciiDigit) ? CellValue.Number : OfPhrase(Words.Spaced(cell), folded);
    }

    /// <summary>For a cell that is a yes or a no. A code such as SI or NE is more likely a place.</summary>
    public static bool IsForeignAnswer(string cell) =>
        Words.Fold(cell) is var word && Known.ContainsKey(word) && !EnglishAnswers.Contains(word)
        && !(cell.Length <= 2 && cell.All(char.IsAsciiLetterUpper));

    public static bool IsPlainOptOut(string cell) => Plain.Contains(Words.Fold(cell));

    /// <summary>The reading of a value that is an opt-out; null for any other.</summary>
    public static ConsentReading? AsOptOut(this CellValue value) => value switch
    {
        CellValue.Unsubscribed => ConsentReading.Unsubscribed,
        CellValue.Bounced => ConsentReading.Bounced,
        CellValue.Complained => ConsentReading.Complained,
        _ => null,
    };

    public static bool HasAny(this CellValue values, CellValue wanted) => (values & wanted) != 0;

    public static bool HasOnly(this CellValue values, CellValue allowed) => (values & ~allowed) == 0;

    // "Yes, please" is a yes and "No, thanks" a no, but "Yes, by post only" and "No problem" are neither.
    private static CellValue OfPhrase(string spaced, string folded)
    {
        var words = Words.List(spaced);
        var first = words is [{ Length: > 1 } word, _, ..] ? Known.GetValueOrDefault(word) : CellValue.None;
        var isQualified = Topics.Negation.IsIn(spaced) || Topics.Leaving.IsIn(spaced) || Qualifiers.IsIn(spaced);
        return first switch
        {
            CellValue.Yes when words[0] is not ("on" or "da") && !isQualified => CellValue.Yes,
            CellValue.No when Thanks().IsMatch(folded) => CellValue.No,
            CellValue.Unsubscribed or CellValue.Bounced when words[1] is "by" or "via" or "on" && words.Length <= 5 => first,
            _ => Ticks.IsIn(spaced) && !isQualified ? CellValue.Ticked : CellValue.Other,
        };
    }

    [GeneratedRegex("""
        ^(?: \d{1,4}[-/.]\d{1,2}[-/.]\d{1,4} | \d{1,2}[ -]\p{L}{3,9}\.?[ -]\d{2,4} | \p{L}{3,9}[ ]\d{1,2},?[ ]\d{4} | \d{10} )
        (?:[T,]?[ ]?\d[^a-z]*(?:[ap]m)?)?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DateOrTime();

    [GeneratedRegex("(?:thanks|thankyou|danke|merci|gracias|grazie|obrigad[oa]|bedankt|tack|takk?|kiitos)$")]
    private static partial Regex Thanks();
}
