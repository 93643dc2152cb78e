using MemberValidator.Validation;

namespace MemberValidator.OptIn;

public enum OptInOutcome
{
    /// <summary>Nothing that the public may learn is wrong. It does not say whether a mail is sent.</summary>
    Accepted,
    Refused,

    /// <summary>The source has made too many requests.</summary>
    RateLimited,
}

/// <summary>The answer to a signup, an invitation or a public pre-flight. All of it may be shown to anyone.</summary>
public sealed class OptInResult
{
    internal OptInResult(ValidationErrors errors) => Errors = errors;

    public OptInOutcome Outcome =>
        RetryAfter > TimeSpan.Zero ? OptInOutcome.RateLimited : Errors.IsEmpty ? OptInOutcome.Accepted : OptInOutcome.Refused;

    public ValidationErrors Errors { get; }

    /// <summary>How long a rate-limited source must wait, in whole seconds; otherwise zero.</summary>
    public TimeSpan RetryAfter { get; internal init; }

    /// <summary>The address in its stored form; null if it is malformed, or was not looked at.</summary>
    public string? Email { get; internal init; }

    /// <summary>The address that was probably meant. A hint only: it blocks nothing.</summary>
    public string? Suggestion { get; internal init; }
}
