using System.Text.RegularExpressions;

namespace MemberValidator.Feedback;

/// <summary>How mail servers word their refusals. Each pattern reads lower-case text with single spaces and no addresses.</summary>
internal static partial class BouncePhrases
{
    private const string Mailbox = @"(user(name)?|recipients?|rcpt|mail ?box|account|(e-?mail )?address(ee)?|alias|local[ -]part)";
    private const string Domain = @"(domain|host)( ?name)?";
    private const string Missing = @"(unknown|not found|not known|(does not|doesn'?t|not) exists?|no longer exists"
        + @"|(could not|couldn'?t|cannot|can'?t) be found|wasn'?t found)";

    /// <summary>
    /// The sender was refused. Check this first: such replies often go on to say "unknown user", meaning the sender's address.
    /// </summary>
    [GeneratedRegex(@"\bsender('s)? (e-?mail |ip )?(address|domain|verif|rejected|denied|refused|blocked|unknown|not |is |was rejected)"
        + @"|\b(invalid|unknown|bad|unauthenticated|unverified|unrouteable|of|verify|envelope) sender|\bsending (domain|ip)"
        + @"|\b(reply to|after|after pipelined) (mail from|helo|ehlo|initial connection)|\b(helo|ehlo) (command|name|host)"
        + @"|\bclient host|\breverse (dns|lookup|host)|\b(ptr|rdns)\b|\byour (ip|domain|host|server|network)"
        + @"|\bfrom:? (address|domain|header)|\b(invalid|bad) (mail from|from|return)|\breturn[ -](path|address)|\bpurported"
        + @"|\b(invalid|bad|dynamic) ip\b|\brefused to talk to me|\bservice refused")]
    public static partial Regex SenderAtFault();

    [GeneratedRegex(@"\b(mail ?box|inbox|mail ?folder|account|disk) (is |was )?full|\bover ?(the |its |disk )?quota|\bmailboxfull"
        + @"|\b(disk|mail ?box|storage|user|maildir) (size )?(quota|limit)|\bquota ?(exceed|full|violation)|\bout of storage"
        + @"|\binsufficient (\w+ )?(storage|space)|\bexceed\w* (\w+ ){0,2}(storage|quota)|\bnot enough (\w+ )?space|\bbuz[oó]n lleno")]
    public static partial Regex MailboxFull();

    [GeneratedRegex(@"\bspam|\b(black|block|deny|grey|gray) ?list|\b(dnsbl|rbl|spf|dkim|dmarc|ube|phishing|virus|malware)\b|\breputation"
        + @"|\bunsolicited|\bbanned|\brelay(ing)? (access )?(denied|not |prohibited)|\b(unable|permitted|allowed) to relay|\bnot relay"
        + @"|\bauthenticat|\brate[ -]limit|\bat a rate|\btoo (many|large|big|quickly)|\b(message|mail) size|\bcontent (rejected|filter)"
        + @"|\brecipient preferences|\bnot authori[sz]ed|\bpermission to (post|send)|\b(rejected|blocked|refused) by (the )?recipient")]
    public static partial Regex MailRefused();

    [GeneratedRegex($@"\b{Mailbox}:? (name |is |was |that you tried to reach |you entered |you specified )?{Missing}"
        + $@"|\b(unknown( or illegal)?|no such|invalid|non-?existent|not a (valid|known)|no valid|bad( destination)?) "
        + $@"(local |virtual |final )?{Mailbox}\b(?! error)"
        + $@"|\b{Mailbox} (is )?(invalid|not valid|not recogni[sz]ed|no longer (on|valid|in use)|has moved)"
        + @"|\bno (such )?(mail ?box|account|user) (here|found|by that|with that)|\bdoesn'?t have an? (\w+ )?account|\bwasn'?t found at"
        + @"|\brecip(ient)?notfound|\bnot listed in (\w+ )?(directory|address book|name)|\bnot our customer|\bunrout(e)?able address"
        + @"|\bnot taken: mailbox unavailable|\bdestinataire (invalide|inconnu)|\b(usuario|destinatario) (desconocido|inexistente)"
        + @"|\b(benutzer|empf[aä]nger) unbekannt")]
    public static partial Regex NoSuchMailbox();

    [GeneratedRegex($@"\b{Domain}:? (is |was )?{Missing}|\b(unknown|no such|invalid|non-?existent|illegal|unrouteable( mail)?) {Domain}\b"
        + @"|\bnxdomain|\bnull mx|\bdomain (does not|doesn'?t) (accept|receive) (e-?)?mail|\bcouldn'?t find any host"
        + @"|\bdomain is not reachable|\bno mx (record )?found|\bcouldn'?t find a mail exchanger")]
    public static partial Regex NoSuchDomain();

    [GeneratedRegex(@"\b(disabled|suspended|inactive|deactivated|discontinued|frozen|locked)\b|\b(mail ?box|account) (is |has )?expired")]
    public static partial Regex MailboxSuspended();

    [GeneratedRegex(@"\btemporar|\btry (again )?later|\bnot found, try again|\bservfail|\bwill (be )?retr|\bdelayed"
        + @"|\bretry time|\bqueue too long|\b(message|delivery time) expired")]
    public static partial Regex Temporary();

    [GeneratedRegex(@"\bpolicy|\bblocked|\baccess denied|\bprohibited|\bfiltered")]
    public static partial Regex Policy();

    [GeneratedRegex(@"\btimed? ?out|\bconnection (refused|reset)|\bunreachable|\bno route|\bexpired|\b(mail ?box|user) (is )?unavailable")]
    public static partial Regex Unreachable();

    /// <summary>A server that refuses and gives no reason is far more often judging the sender than the address.</summary>
    [GeneratedRegex(@"\b(reject|refus|denied|block|not (accepted|allowed|permitted)|transaction failed|header)")]
    public static partial Regex BareRefusal();
}
