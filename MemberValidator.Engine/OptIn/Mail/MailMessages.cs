using System.Text;
using MemberValidator.Models;
using MimeKit;

namespace MemberValidator.OptIn;

/// <summary>Turns an outbox row into MIME. The date and the Message-Id come from the row, so a repeat can be told for one.</summary>
internal static class MailMessages
{
    private const string SenderOfFiles = "no-reply@localhost";

    public static MimeMessage Build(OutgoingMailBase mail, string? from)
    {
        var sender = MailboxAddress.Parse(string.IsNullOrWhiteSpace(from) ? SenderOfFiles : from);
        var recipient = RecipientOf(mail);
        var message = new MimeMessage
        {
            MessageId = $"{mail.MessageId:N}@{sender.GetAddress(idnEncode: true).Split('@')[^1]}",
            Date = new DateTimeOffset(mail.DueAt, TimeSpan.Zero),
            Subject = mail.Subject,
            Body = new BodyBuilder { TextBody = mail.TextBody, HtmlBody = mail.HtmlBody }.ToMessageBody(),
        };
        message.From.Add(sender);
        message.To.Add(recipient);
        message.Headers.Add("Auto-Submitted", "auto-generated");
        return message;
    }

    public static FormatOptions FormatOf(MimeMessage message)
    {
        var format = FormatOptions.Default.Clone();
        format.NewLineFormat = NewLineFormat.Dos;
        format.International = NeedsUnicode(message.To) || NeedsUnicode(message.From);
        return format;
    }

    /// <summary>A domain always has an ASCII form, and a local part never does.</summary>
    public static bool NeedsUnicode(InternetAddressList addresses) => addresses.Mailboxes.Any(each => !Ascii.IsValid(each.LocalPart));

    // A host that replaces the format rule can let in an address that no header can hold.
    private static MailboxAddress RecipientOf(OutgoingMailBase mail)
    {
        try
        {
            return new MailboxAddress(name: null, mail.Recipient);
        }
        catch (ParseException malformed)
        {
            throw new UnsendableAddressException("The recipient's address cannot be put in a header.", malformed);
        }
    }
}
