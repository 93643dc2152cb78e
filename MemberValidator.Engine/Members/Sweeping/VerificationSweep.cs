using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

/// <summary>Holds every member to the stored facts, and then verifies the members that no form or import could.</summary>
[Scoped]
internal sealed class VerificationSweep(
    EngineDatabase database, VerdictService verdicts, SweepQueries queries, SweepChecker checker, SweepCursor cursor,
    StandingCheckJob standingCheck, SweepAnswerApplier applier, IOptions<VerifierOptions> options) : IJobHandler
{
    public const string Kind = "verification-sweep";
    private const int WindowsInARun = 10;
    private const int ChunkSize = 1000;

    public JobSchedule Schedule => new(Kind, options.Value.Sweep.Interval);

    /// <summary>How many members one query looks at.</summary>
    public int WindowSize { get; set; } = 10_000;

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        if (!options.Value.Sweep.Enabled)
            return;
        await standingCheck.SweepAsync(cancellationToken);
        if (verdicts.IsOff)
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
        var members = await queries.DueForCheck(floor ?? long.MinValue, below).ToListAsync(cancellationToken);
        foreach (var chunk in members.Chunk(ChunkSize))
            await VerifyAsync(chunk.ToLookup(member => StoredMember.WellFormedAddressOf(member.Email)), cancellationToken);
        return floor;
    }

    private async Task VerifyAsync(ILookup<string?, SweptMember> members, CancellationToken cancellationToken)
    {
        string[] emails = [.. members.Select(group => group.Key).OfType<string>()];
        var facts = await FactQuery.LoadAsync(database.Context, clientId: 0, emails, new UnsavedFacts(), cancellationToken);

        // An old app's member that is not normalised looks due until its address is looked up in the stored form.
        var notDue = await queries.NotDueAmong(emails).ToHashSetAsync(cancellationToken);
        var due = new Queue<string>(emails.Where(email => !notDue.Contains(email) && !facts.IsTrap(email)));
        while (due.Count > 0 && !checker.HasStopped)
        {
            var answers = await checker.CheckNextAsync(due, cancellationToken);

            // Other clients' members with these addresses may lie in other windows, where they would no longer look due.
            var withSameAddress = (await queries.MembersWith([.. answers.Keys]).ToListAsync(cancellationToken))
                .ToLookup(member => member.Email);
            foreach (var (email, answer) in answers)
            {
                var wasBad = facts.VerdictOn(email)?.Verdict.IsBad() == true;
                var own = withSameAddress[email].UnionBy(members[email], member => member.Id);
                await applier.ApplyAsync(email, answer, wasBad, own, StandingChecks.Actor, cancellationToken);
            }
        }
    }
}
