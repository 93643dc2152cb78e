using System.Text.RegularExpressions;
using MemberValidator.Models;

namespace MemberValidator.Feedback;

/// <summary>
/// Tells a dead address from a temporary failure and from a refusal of the sender. Servers often give the wrong code with the right
/// words, so the words are read first. Only clear evidence makes a hard bounce, since one takes a person off every list.
/// </summary>
internal static partial class BounceClassifier
{
    /// <summary>Only this much of a diagnosis is read.</summary>
    public const int MaxTextLength = 2000;

    /// <summary>Gives a hard bounce, a soft bounce or a block.</summary>
    /// <param name="status">An enhanced status code (5.1.1) or a reply code (550), if one came apart from the text.</param>
    /// <param name="diagnosis">The server's reply, with or without its codes.</param>
    /// <param name="otherwise">The answer when neither says anything that is understood.</param>
    public static FeedbackKind Classify(string? status, string? diagnosis, FeedbackKind otherwise = FeedbackKind.SoftBounce)
    {
        var text = WithoutNames(diagnosis);
        var code = StatusOf(status, diagnosis);
        var words = Spaces().Replace(Codes().Replace(text, " "), " ");
        var detail = code?[2..];
        var isTemporary = code?[0] == '4' || status?.TrimStart() is ['4', ..] || ReplyCode().Match(text).Value is ['4', ..];
        var dead = isTemporary || BouncePhrases.Temporary().IsMatch(words) ? FeedbackKind.SoftBounce : FeedbackKind.HardBounce;

        if (detail is "1.7" or "1.8" || BouncePhrases.SenderAtFault().IsMatch(words))
            return FeedbackKind.Blocked;
        if (detail is "2.2" || BouncePhrases.MailboxFull().IsMatch(words))
            return FeedbackKind.SoftBounce;
        if (BouncePhrases.MailRefused().IsMatch(words))
            return FeedbackKind.Blocked;

        // Microsoft 365 says "access denied" with this code for an address that is not in the domain's directory.
        if (code == "5.4.1" && words.Contains("recipient address rejected", StringComparison.Ordinal))
            return dead;

        var citesPolicy = BouncePhrases.Policy().IsMatch(words);
        if (BouncePhrases.NoSuchMailbox().IsMatch(words) || BouncePhrases.NoSuchDomain().IsMatch(words))
            return citesPolicy && detail != "1.1" ? FeedbackKind.Blocked : dead;
        if (BouncePhrases.MailboxSuspended().IsMatch(words) && detail != "1.1")
            return FeedbackKind.SoftBounce;

        // The subjects and details of RFC 3463 and its registry.
        return detail switch
        {
            "1.1" or "1.2" or "1.6" or "1.10" or "7.17" or "7.18" => citesPolicy ? FeedbackKind.Blocked : dead,
            "2.1" or "7.13" => FeedbackKind.SoftBounce,
            "2.3" or "3.4" or "5.1" or "5.2" or "5.3" or "5.4" or ['6' or '7', '.', ..] => FeedbackKind.Blocked,
            _ when BouncePhrases.Unreachable().IsMatch(words) => FeedbackKind.SoftBounce,
            _ when citesPolicy || BouncePhrases.BareRefusal().IsMatch(words) => FeedbackKind.Blocked,
            _ => isTemporary ? FeedbackKind.SoftBounce : otherwise,
        };
    }

    /// <summary>For a failure that the provider reports as temporary. It is a soft bounce or a block, whatever its words say.</summary>
    public static FeedbackKind ClassifyTemporary(string? status, string? diagnosis) =>
        Classify(status, diagnosis) == FeedbackKind.Blocked ? FeedbackKind.Blocked : FeedbackKind.SoftBounce;

    /// <summary>The enhanced status code that says most. A relay often reports a vague one, and quotes the real one in the text.</summary>
    public static string? StatusOf(string? status, string? diagnosis)
    {
        var codes = EnhancedCode().Matches($"{WithoutNames(diagnosis)} {WithoutNames(status)}").Select(match => match.Value).ToList();
        return codes.Find(code => code[2..] is not ("0.0" or "1.0" or "3.0")) ?? codes.FirstOrDefault();
    }

    // An address, link or host may hold any word (spam@, blocked.example), and an IP address looks like a status code.
    private static string WithoutNames(string? text) =>
        Names().Replace((text?.Length > MaxTextLength ? text[..MaxTextLength] : text ?? "").ToLowerInvariant(), " ");

    [GeneratedRegex(@"https?://\S+|(?<![^\s<>(:;,""'\[])[^\s<>(:;,""'\[@]*@[^\s<>):;,""'\]]+|\b[0-9]{1,3}(\.[0-9]{1,3}){3}\b"
        + @"|(?<![\w.-])(?!resolver\.)([a-z0-9-]+\.)+[a-z]{2,}\b")]
    private static partial Regex Names();

    [GeneratedRegex(@"(?<![0-9.])[45]\.[0-7]\.[0-9]{1,3}(?![0-9]|\.[0-9])")]
    private static partial Regex EnhancedCode();

    [GeneratedRegex(@"(?<=^\s*|[:;]\s*)[45][0-7][0-9](?=[\s:-]|$)")]
    private static partial Regex ReplyCode();

    // A reply of several lines repeats its codes in the middle of its sentences.
    [GeneratedRegex(@"\b[45][0-7][0-9][ -]+[45]\.[0-9]\.[0-9]{1,3}\b|\b[45][0-7][0-9]-")]
    private static partial Regex Codes();

    [GeneratedRegex(@"[\s<>""\[\]_]+")]
    private static partial Regex Spaces();
}
