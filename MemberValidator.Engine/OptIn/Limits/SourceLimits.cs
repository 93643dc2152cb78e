using System.Net;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Counts anonymous requests by where they come from. Each method gives null for a request that may go on.</summary>
[Scoped]
internal sealed class SourceLimits(
    EngineDatabase database,
    Counters counters,
    OutcomeTally outcomes,
    IRecordValidator validator,
    IOptions<OptInOptions> options,
    TimeProvider clock)
{
    private const string Code = "rate_limited";
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    public async Task<OptInResult?> TurnAwayAsync(MemberChannel channel, IPAddress? source, CancellationToken cancellationToken)
    {
        var refusal = await CountAsync($"signups:{Sources.Network(source)}", options.Value.SignupsPerMinute, cancellationToken);
        if (refusal is not null)
            outcomes.Record(channel, Code, 1);
        return refusal;
    }

    public Task<OptInResult?> TurnAwayPreFlightAsync(IPAddress? source, CancellationToken cancellationToken) =>
        CountAsync($"pre-flights:{Sources.Network(source)}", options.Value.PreFlightsPerMinute, cancellationToken);

    private async Task<OptInResult?> CountAsync(string name, int limit, CancellationToken cancellationToken)
    {
        // Looking first keeps a flood from taking the database's write lock.
        var now = clock.GetUtcNow().UtcDateTime;
        var counter = await database.Context.Query<Counter>().AsNoTracking()
            .FirstOrDefaultAsync(each => each.Name == name && each.ExpiresAt > now, cancellationToken);
        if ((counter?.Used ?? 0) < limit && await counters.TryTakeAsync(name, 1, limit, Window, cancellationToken))
            return null;

        var errors = validator.NewErrors(new MemberParams());
        errors.AddToBase(Code);
        var seconds = Math.Ceiling((counter?.ExpiresAt - now ?? Window).TotalSeconds);
        return new OptInResult(errors) { RetryAfter = TimeSpan.FromSeconds(Math.Min(seconds, Window.TotalSeconds)) };
    }
}
