using MemberValidator.Jobs;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

/// <summary>Verifies the members that no form or import could, and keeps their status in step with their address.</summary>
[Scoped]
internal sealed partial class VerificationSweep(
    EngineDatabase database, VerdictService verdicts, SweepQueries queries, SweepChecker checker, SweepCursor cursor,
    IOptions<VerifierOptions> options, ILogger<VerificationSweep> logger) : IJobHandler
{
    public const string Kind = "verification-sweep";
    private const int WindowsInARun = 10;
    private const int ChunkSize = 1000;

    public JobSchedule Schedule => new(Kind, options.Value.Sweep.Interval);

    /// <summary>How many members one query looks at.</summary>
    public int WindowSize { get; set; } = 10_000;

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        if (!options.Value.Sweep.Enabled || verdicts.IsOff)
            return;

        // The newest members are the likeliest to lack a verdict, so every run starts with them.
        if (await SweepWindowAsync(long.MaxValue, cancellationToken) is not { } newest)
            return;

        long? below = Math.Min(newest, await cursor.ReadAsync(cancellationToken));
        for (var window = 1; window < WindowsInARun && below is not null; window++)
        {
            below = await SweepWindowAsync(below.Value, cancellationToken);
            await cursor.WriteAsync(below ?? long.MaxValue, cancellationToken);
        }
    }

    /// <summary>Returns the id at which the window ended; null if it reached the oldest member.</summary>
    private async Task<long?> SweepWindowAsync(long below, CancellationToken cancellationToken)
    {
        var floor = await queries.FloorAsync(below, WindowSize, cancellationToken);
        var members = await queries.Unsettled(floor ?? long.MinValue, below).ToListAsync(cancellationToken);
        foreach (var chunk in members.Chunk(ChunkSize))
            await SettleAsync(chunk.ToLookup(member => MemberStanding.AddressOf(member.Email)), cancellationToken);
        return floor;
    }

    private async Task SettleAsync(ILookup<string?, SweptMember> members, CancellationToken cancellationToken)
    {
        string[] emails = [.. members.Select(group => group.Key).OfType<string>()];
        var facts = await FactQuery.LoadAsync(database.Context, clientId: 0, emails, leaving: null, cancellationToken);
        var resting = await queries.RestingAmong(emails).ToDictionaryAsync(row => row.Address, cancellationToken);
        foreach (var email in emails)
        {
            var badSince = resting.GetValueOrDefault(email) is { } row && row.Verdict.CallsFor() == MemberStatus.Undeliverable
                ? row.VerifiedAt
                : null;
            var bad = members[email].Where(member => facts.IsTrap(email) || badSince >= member.UpdatedAt);
            await MoveAsync(bad, email, MemberStatus.Undeliverable, cancellationToken);
        }

        var due = new Queue<string>(emails.Where(email => !resting.ContainsKey(email) && !facts.IsTrap(email)));
        while (due.Count > 0 && !checker.HasStopped)
        {
            var answers = await checker.CheckNextAsync(due, cancellationToken);

            // Other clients' members with these addresses may lie in other windows, where they would now look settled.
            var namesakes = (await queries.MembersWith([.. answers.Keys]).ToListAsync(cancellationToken)).ToLookup(member => member.Email);
            foreach (var (email, answer) in answers)
            {
                // A member that a host marked undeliverable itself, say for a bounce, has no bad verdict to recover from.
                var wasBad = facts.VerdictOn(email)?.Verdict.CallsFor() == MemberStatus.Undeliverable;
                if (answer.Verdict.CallsFor() is { } status && (status != MemberStatus.Active || wasBad))
                    await MoveAsync(namesakes[email].UnionBy(members[email], member => member.Id), email, status, cancellationToken);
            }
        }
    }

    private async Task MoveAsync(IEnumerable<SweptMember> members, string email, MemberStatus status, CancellationToken cancellationToken)
    {
        foreach (var member in members.Where(member => member.Status != status))
        {
            try
            {
                await database.Context.MoveMemberAsync(member.Id, email, status, cancellationToken);
            }
            catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
            {
                // One member that a host's rule or callback will not save must not hold up the rest.
                LogNotMoved(member.Id, status, exception);
            }

            database.Context.ChangeTracker.Clear();
        }
    }

    [LoggerMessage(LogLevel.Warning, "The sweep could not make member {MemberId} {Status}.")]
    private partial void LogNotMoved(long memberId, MemberStatus status, Exception exception);
}
