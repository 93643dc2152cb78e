using System.Security.Cryptography;
using System.Text;
using MimeKit;

namespace MemberValidator.Feedback;

/// <summary>Reads a mail that came back to the sender: a delivery report, a complaint, or a bounce in a server's own words.</summary>
internal static class ReturnedMail
{
    public const int MaxBytes = 10 * 1024 * 1024;
    public const int MaxRecipients = 1000;

    // A report comes first in its mail. The rest is a copy of the original, and megabytes of headers take seconds to parse.
    private const int MaxBytesRead = 512 * 1024;
    private const int MaxDepth = 16;
    private const int MaxParts = 100;

    private static readonly ParserOptions Limits = new() { MaxMimeDepth = MaxDepth, MaxAddressGroupDepth = 2 };

    /// <summary>No events for a mail that is not understood, a holiday reply, or a warning that delivery is still being tried.</summary>
    public static List<FeedbackEvent> Read(byte[] raw)
    {
        using var message = Parse(raw);
        if (message is null)
            return [];

        // What follows the first enclosed message is the sender's own mail, and nothing in it is a report.
        var parts = PartsOf(message.Body).Take(MaxParts).ToList();
        var own = parts.TakeWhile(part => !IsOriginal(part)).ToList();
        var notice = string.Join('\n', own.OfType<TextPart>().Where(part => part.IsPlain).Select(TextOf));
        var original = parts.Find(IsOriginal);
        var originalText = original is null ? "" : TextOf(original);

        var events = ComplaintReports.Read(message, FieldsOf(parts, "feedback-report"), originalText)
            ?? DeliveryReports.Read(FieldsOf(parts, "delivery-status") ?? (PlainBounces.IsFromServer(message) ? notice : ""), notice)
            ?? PlainBounces.Read(message, notice);

        var reference = References.FindIn(string.Join('\n', [.. message.Headers.Select(header => header.Value), originalText]))
            ?? parts.OfType<MimePart>().Select(part => References.FindIn(TextOf(part))).FirstOrDefault(found => found is not null);
        var id = message.MessageId ?? Convert.ToHexString(SHA256.HashData(raw));
        DateTimeOffset? at = message.Date > DateTimeOffset.UnixEpoch ? message.Date : null;
        return
        [
            .. events.Where(each => each.Email is not null || reference is not null).DistinctBy(each => each.Email).Take(MaxRecipients)
                .Select(each => each with { Id = $"{id} {at?.ToUnixTimeSeconds()} {each.Email}", Reference = reference, At = at }),
        ];
    }

    private static MimeMessage? Parse(byte[] raw)
    {
        try
        {
            return MimeMessage.Load(Limits, new MemoryStream(raw, 0, Math.Min(raw.Length, MaxBytesRead)), persistent: true);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static IEnumerable<MimeEntity> PartsOf(MimeEntity? entity) => entity switch
    {
        null => [],
        Multipart multipart => multipart.SelectMany(PartsOf),
        _ => [entity],
    };

    private static bool IsOriginal(MimeEntity part) =>
        part is MessagePart || part.ContentType.MediaSubtype.EndsWith("-headers", StringComparison.OrdinalIgnoreCase);

    // Read as text, since MimeKit's own reader stops at the first malformed block. The suffix also finds global-delivery-status.
    private static string? FieldsOf(List<MimeEntity> parts, string type) =>
        parts.Find(part => part.ContentType.MediaSubtype.EndsWith(type, StringComparison.OrdinalIgnoreCase)) is { } report
            ? TextOf(report)
            : null;

    /// <summary>A part's content, or an enclosed message's headers. All that is looked for is ASCII or UTF-8.</summary>
    private static string TextOf(MimeEntity entity)
    {
        if (entity is MessagePart { Message: { } enclosed })
            return string.Join('\n', enclosed.Headers.Select(header => $"{header.Field}: {header.Value}"));
        if (entity is not MimePart { Content: { } content })
            return "";

        using var decoded = content.Open();
        var bytes = new byte[content.Stream?.Length ?? 0];
        var length = decoded.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return Encoding.UTF8.GetString(bytes, 0, length).ReplaceLineEndings("\n");
    }
}
