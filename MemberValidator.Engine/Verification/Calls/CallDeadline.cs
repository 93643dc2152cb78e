using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Calls;

/// <summary>How long a call has left. It is scoped so that it reaches a vendor's client through a host's decorators.</summary>
[Scoped]
internal sealed class CallDeadline(IOptions<VerifierOptions> options, TimeProvider time)
{
    /// <summary>The timestamp from which the address's time runs. Null when a host calls a verifier itself.</summary>
    public long? StartedAt { get; set; }

    public TimeSpan TimeLeft => options.Value.Timeout - (StartedAt is { } start ? time.GetElapsedTime(start) : TimeSpan.Zero);

    /// <summary>How long a vendor may work. It must give up before we do, or its answer would be paid for and lost.</summary>
    public TimeSpan VendorsShare => TimeSpan.FromMilliseconds(Math.Max(1, TimeLeft.TotalMilliseconds * 0.8));
}
