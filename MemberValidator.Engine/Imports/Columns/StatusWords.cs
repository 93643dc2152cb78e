using System.Collections.Frozen;

namespace MemberValidator.Imports.Columns;

/// <summary>Why a file says that an address must not be mailed.</summary>
internal enum OptOut : byte
{
    None,
    Unsubscribed,
    Bounced,
    Complained,
}

/// <summary>The values of status columns, folded as <see cref="Words"/> does.</summary>
internal static class StatusWords
{
    /// <summary>These can mean nothing else, whatever column they stand in.</summary>
    public static readonly FrozenSet<string> PlainOptOuts = Words.Set("""
        unsubscribed unsub unsubbed optedout optout bounced hardbounce hardbounced complained spamcomplaint donotemail donotmail
        donotcontact suppressed blacklisted blocklisted notsubscribed nonsubscribed neversubscribed abgemeldet abbestellt ausgetragen
        desabonne desabonnee desinscrit desinscrite dadodebaja desuscrito disiscritto descadastrado afgemeld uitgeschreven avregistrerad
        afmeldt wypisany
        """);

    public static readonly FrozenSet<string> OptOuts = Words.Set("""
        unsubscribe cleaned bounce complaint spam junk abuse blocked cancelled canceled inactive disabled deleted removed archived
        undeliverable invalid rejected revoked withdrawn declined denied pending unconfirmed notconfirmed transactional nonmarketingcontact
        notoptedin noconsent nopermission inaktiv gesperrt gekundigt inactif baja inactivo cancelado rebotado inattivo annullato inativo
        inactief
        """);

    public static readonly FrozenSet<string> Subscribed = Words.Set("""
        subscribed subscriber active confirmed optedin optin enabled ok valid granted implied express marketingcontact aktiv angemeldet
        abonniert actif abonne abonnee inscrit inscrite activo suscrito alta attivo iscritto ativo inscrito actief aangemeld ingeschreven
        """);

    public static readonly FrozenSet<string> Yes =
        Words.Set("yes y true t 1 x on checked ja j wahr oui vrai si verdadero vero sim verdadeiro waar sant tak ano kylla igen да");

    public static readonly FrozenSet<string> No = Words.Set("""
        no n false f 0 00 off unchecked nein falsch non faux falso nao nee onwaar nej nei falskt usann falsk ei nie ne nem нет
        """);

    /// <summary>What programs write in place of an empty cell.</summary>
    public static readonly FrozenSet<string> Nothing = Words.Set("null nil none na nan nat never unknown 00000000 00000000000000");

    private static readonly string[] OptOutStarts = Words.List("unsubscribed optedout bounced hardbounce cleaned complained");
    private static readonly string[] Bounces = Words.List("bounce clean undeliverable invalid rebotado");
    private static readonly string[] Complaints = Words.List("complain spam junk abuse");

    /// <summary>Also with more behind it, as in "Unsubscribed by admin".</summary>
    public static bool IsOptOut(string word) =>
        PlainOptOuts.Contains(word) || OptOuts.Contains(word)
            || OptOutStarts.Any(start => word.StartsWith(start, StringComparison.Ordinal));

    public static OptOut ReasonIn(string word) =>
        word.HasAny(Bounces) ? OptOut.Bounced : word.HasAny(Complaints) ? OptOut.Complained : OptOut.Unsubscribed;
}
