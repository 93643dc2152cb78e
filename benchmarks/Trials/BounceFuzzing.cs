using System.Text;
using MemberValidator.Addresses;
using MemberValidator.Feedback;
using MemberValidator.Models;

namespace MemberValidator.Benchmarks;

/// <summary>Feeds the reader of returned mail, and the classifier behind it.</summary>
internal static class BounceFuzzing
{
    private const string Headers = "From: MAILER-DAEMON@example.net\nTo: news@example.org\nDate: Mon, 5 Jan 2026 10:00:00 +0100\n";

    public static FuzzTarget Target { get; } = new(
        () => new[]
        {
            Report(
                "delivery-status",
                "Final-Recipient: rfc822; ana@example.org\nAction: failed\nStatus: 5.1.1\nDiagnostic-Code: smtp; 550 No"),
            Report("feedback-report", "Feedback-Type: abuse\nOriginal-Rcpt-To: <ana@example.org>"),
            $"{Headers}Subject: failure notice\n\n<ana@example.org>:\n550 5.2.2 Mailbox full\n\n--- Below is a copy of the message.\n",
            $"{Headers}X-Failed-Recipients: bo@example.org\n\n  bo@example.org\n    host mx.example.org [192.0.2.1]: 550 Unknown user\n",
        }.Select(Encoding.UTF8.GetBytes),
        [
            "\n", "\n\n", "\r", "\n ", "\0", "@", "<", ">", "\"", "(", ":", ";", ".", "--edge\n", "=?utf-8?b?", "İ",
            "550-", "4.4.7", "5.7.1",
            "user unknown", "sender", "spam", "Status: ", "Action: delivered\n", "Final-Recipient: ", "Content-Type: message/rfc822\n\n",
            "Content-Transfer-Encoding: base64\n", "Content-Transfer-Encoding: x-uuencode\n", "; charset=utf-7", "9999", "Message-Id: <",
        ],
        Check);

    private static string Check(byte[] input)
    {
        var text = Encoding.UTF8.GetString(input);
        var reply = text[Math.Max(0, text.Length - 400)..];
        if (BounceClassifier.Classify("4.0.0", reply) == FeedbackKind.HardBounce)
            throw new InvalidOperationException("A passing failure was a hard bounce.");

        var events = ReturnedMail.Read(input);
        if (events.Exists(each => each.Email is null ? each.Reference is null : !AddressParser.ParseStorable(each.Email).IsValid))
            throw new InvalidOperationException("An event names nobody.");
        return BounceClassifier.Classify(null, reply) + string.Concat(events.Take(3).Select(each => $" {each.Kind}{each.Status?[0]}"));
    }

    private static string Report(string type, string fields) =>
        $"{Headers}Content-Type: multipart/report; boundary=edge\n\n--edge\n\nana@example.org\nFailed.\n"
        + $"--edge\nContent-Type: message/{type}\n\n{fields}\n\n--edge\nContent-Type: message/rfc822\n\n"
        + "To: ana@example.org\nX-MemberValidator-Reference: mv-1-2-0123456789abcdef0123456789abcdef\n\nHello\n--edge--\n";
}
