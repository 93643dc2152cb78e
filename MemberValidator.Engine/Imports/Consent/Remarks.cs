using System.Buffers;
using System.Collections.Frozen;
using MemberValidator.Imports.Columns;

namespace MemberValidator.Imports.Consent;

/// <summary>Finds a remark such as "asked to be removed" in any cell. It sees every cell of every file, so it allocates nothing.</summary>
internal static class Remarks
{
    // With _ for a space. Some start after an accented letter, so that they match with or without the accent.
    private static readonly string[] Stems = Words.List("""
        unsub un-sub opt_out optout opted_out optedout not_subscribed non_subscribed nonsubscribed never_subscribed not_opted no_consent
        not_consent without_consent consent_withdrawn withdrew withdrawn no_permission do_not_email do_not_e-mail do_not_mail do_not_contact
        do_not_send do_not_use do_not_add do-not- donotemail donotcontact donotmail don't_email don't_mail don't_contact don't_send
        don't_add don’t_email don’t_mail don’t_contact don’t_send dont_email dont_contact dont_send no_email no_e-mail no_mail no_more_
        no_newsletter no_marketing no_contact no_further no_longer not_want n't_want n’t_want not_wish not_interested not_to_be_ be_removed
        remove_me remove_from removed_from please_remove removal_request take_off taken_off take_me_off off_the_list off_list stop_email
        stop_send stop_mail to_stop deceased passed_away has_died _died bounced bounces bouncing hard_bounce hardbounce undeliverable
        complained spam_complaint spamcomplaint as_spam spam_report too_many_email too_many_mail too_frequent never_signed_up not_sign_up
        suppressed blacklist blocklist erasure gone_away moved_away wants_off left_the_ has_left bad_address bad_email wrong_email
        invalid_email post_only phone_only abgemeldet abmeld abbestell ausgetragen austragen widerruf widerspr keine_werbung keine_mail
        keine_e-mail kein_newsletter keinen_newsletter nicht_mehr nicht_kontakt nicht_anschreiben verstorben sabonn sinscri ne_pas_contacter
        ne_plus_ ne_veut_p ne_souhaite_p décédé de_baja desuscri no_contactar no_enviar no_quiere no_desea no_suscrit fallecid disiscri
        non_contattare non_inviare non_vuole decedut descadastr não_enviar não_quer falecid afgemeld uitgeschreven niet_mailen geen_mail
        geen_nieuwsbrief overleden avregistr avprenum avliden afmeldt avmeldt frameldt perunut peruttu wypisan rezygn nie_wysy odhlás odhlas
        leiratkoz dezabon abonelikten отпис відпис не_писать не_отправ απεγγραφ 退订 退訂 配信停止 退会 수신거부 수신_거부
        """);

    // Tags and exported codes join their words with a hyphen or an underscore.
    private static readonly SearchValues<string> Phrases = SearchValues.Create(
        [.. Stems.SelectMany(stem => " -_".Select(joiner => stem.Replace('_', joiner)))], StringComparison.OrdinalIgnoreCase);

    // Short words, and phrases run together such as "nomail", would turn up inside other words. They count only as a whole cell.
    private static readonly FrozenSet<string> Codes =
        Words.List("remove removed delete deleted stop dnc dne dnm rip dead baja spam bounce blocked")
            .Concat(Stems.Select(stem => stem.Replace("_", ""))).ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    public static bool MayAffectConsent(string cell) => cell.Length > 0 && (HasPhrase(cell) || Codes.Contains(cell));

    /// <summary>A link or an address is no remark, though it may well hold the word "unsubscribe".</summary>
    public static bool HasPhrase(string cell) => cell.AsSpan().ContainsAny(Phrases) && (cell.Contains(' ') || !IsLinkOrAddress(cell));

    private static bool IsLinkOrAddress(string cell) => cell.Contains('@') || cell.Contains("://", StringComparison.Ordinal)
        || cell.StartsWith('/') || cell.StartsWith("www.", StringComparison.Ordinal);
}
