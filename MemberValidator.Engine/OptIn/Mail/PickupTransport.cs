using MimeKit;

namespace MemberValidator.OptIn;

/// <summary>Writes .eml files. A file appears whole or not at all, and a message that is written twice keeps its one name.</summary>
internal sealed class PickupTransport(string directory) : IMailTransport
{
    public async Task SendAsync(MimeMessage message, CancellationToken stopping)
    {
        Directory.CreateDirectory(directory);
        var name = FormattableString.Invariant($"{message.Date.UtcDateTime:yyyyMMdd-HHmmss-fff}-{message.MessageId!.Split('@')[0]}");
        var draft = Path.Combine(directory, $".{name}.tmp");
        await using (var file = File.Create(draft))
        {
            message.Prepare(EncodingConstraint.EightBit, maxLineLength: 998);
            await message.WriteToAsync(MailMessages.FormatOf(message), file, CancellationToken.None);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, Path.Combine(directory, $"{name}.eml"), overwrite: true);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
