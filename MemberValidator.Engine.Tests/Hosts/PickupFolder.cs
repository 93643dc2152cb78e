using System.Text.RegularExpressions;
using MimeKit;

namespace MemberValidator.Engine.Tests.Hosts;

/// <summary>Reads the mail of a host that is not a <see cref="TestHost"/>.</summary>
internal static class PickupFolder
{
    /// <summary>Waits for the one mail to the address.</summary>
    public static async Task<ReceivedMail> MailAsync(string folder, string to)
    {
        var mail = await Eventually.ReadAsync(
            () => Task.FromResult(Directory.GetFiles(folder, "*.eml").Select(file => MimeMessage.Load(file))
                .SingleOrDefault(message => message.To.Mailboxes.Single().Address == to)),
            found => found is not null);
        return new ReceivedMail(mail.Subject, mail.TextBody, mail.HtmlBody, new Uri(Regex.Match(mail.TextBody, @"http\S+").Value));
    }

    /// <summary>Posts the form behind the mail's link, to this caller's host whichever host the link names.</summary>
    public static Task<ApiReply> ConfirmAsync(this ApiCaller visitor, ReceivedMail mail) => visitor.PostAsync(mail.Link.AbsolutePath);
}
