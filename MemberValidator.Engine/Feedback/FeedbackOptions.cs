namespace MemberValidator.Feedback;

/// <summary>The settings under <c>MemberValidator:Feedback</c>. A provider's webhook answers 404 until its setting has a value.</summary>
public sealed class FeedbackOptions
{
    /// <summary>Soft bounces on this many UTC days, with no delivery between, count as a hard bounce. 0 means never.</summary>
    public int SoftBounceDays { get; set; } = 5;

    /// <summary>Makes raw mail count only if it carries a recipient's reference, since anyone can forge a bounce.</summary>
    public bool RequireReference { get; set; }

    /// <summary>The ARN of the SNS topic that SES reports to, or several with commas between them.</summary>
    public string? Ses { get; set; }

    /// <summary>For a stand-in for SNS: the one origin that certificates and confirmations may come from, instead of Amazon's.</summary>
    public string? SnsOrigin { get; set; }

    /// <summary>The verification key of SendGrid's signed event webhook, in Base64.</summary>
    public string? SendGrid { get; set; }

    /// <summary>The <c>user:password</c> in the URL of Postmark's webhook.</summary>
    public string? Postmark { get; set; }

    /// <summary>Mailgun's webhook signing key.</summary>
    public string? Mailgun { get; set; }
}
