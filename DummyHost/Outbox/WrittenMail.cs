using MemberValidator.OptIn;
using Microsoft.Extensions.Options;
using MimeKit;

namespace DummyHost;

public sealed record WrittenMessage(string Id, string To, string Subject, DateTimeOffset Date, string Text, string Html)
{
    public string? Link => Text.Split().FirstOrDefault(word => word.Contains("://", StringComparison.Ordinal));

    public static WrittenMessage Of(MimeMessage message) => new(
        message.MessageId?.Split('@')[0] ?? "",
        message.To.Mailboxes.FirstOrDefault()?.GetAddress(idnEncode: true) ?? "",
        message.Subject ?? "",
        message.Date,
        message.TextBody ?? "",
        message.HtmlBody ?? "");
}

/// <summary>Reads the .eml files that the engine has written. The outbox itself forgets a message's body once it is sent.</summary>
public sealed class WrittenMail(IOptions<MailOptions> options)
{
    /// <summary>Newest first: the files' names start with their time.</summary>
    public async Task<IReadOnlyList<WrittenMessage>> LatestAsync(int count, CancellationToken cancellationToken)
    {
        var directory = options.Value.PickupDirectory;
        var paths = Directory.Exists(directory) ? Directory.GetFiles(directory, "*.eml") : [];
        var messages = new List<WrittenMessage>();
        foreach (var path in paths.OrderDescending(StringComparer.Ordinal).Take(count))
        {
            using var message = await MimeMessage.LoadAsync(path, cancellationToken);
            messages.Add(WrittenMessage.Of(message));
        }

        return messages;
    }
}
