using System.Net;
using MemberValidator.Members;

namespace MemberValidator.OptIn;

/// <summary>A signup or an invitation.</summary>
internal sealed record OptInRequest(MemberParams Input, Intake Intake)
{
    public MemberChannel Channel => Intake.Channel!.Value;

    public IPAddress? Source { get; init; }

    public string? Honeypot { get; init; }

    public long ReferrerId { get; init; }
}
