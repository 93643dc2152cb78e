using MemberValidator.Models;

namespace MemberValidator.OptIn;

/// <summary>Words the mail of one channel. It runs in the request's scope and culture, inside the signup's transaction.</summary>
public interface IMailTemplate
{
    Task<MailContent> RenderAsync(OptInMail mail, CancellationToken cancellationToken);
}

/// <summary>A worded mail. The template must encode whatever it puts in the HTML.</summary>
public sealed record MailContent(string Subject, string Text, string Html);

/// <summary>What a template is told.</summary>
public sealed record OptInMail
{
    /// <summary>Signup or Referral.</summary>
    public required MemberChannel Channel { get; init; }

    public required ClientBase Client { get; init; }

    /// <summary>The recipient's address.</summary>
    public required string Email { get; init; }

    /// <summary>The confirmation link, which the mail must hold.</summary>
    public required string Link { get; init; }

    /// <summary>How long the link works.</summary>
    public required TimeSpan Lifetime { get; init; }

    /// <summary>The recipient's first name as it was typed; null unless it is plainly a name, and so no advert.</summary>
    public string? FirstName { get; init; }

    /// <summary>The name of the member who invites; null on the same terms.</summary>
    public string? ReferrerName { get; init; }
}
