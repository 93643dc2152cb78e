using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members;

/// <summary>Judges candidates, for every channel: parse, load the facts, run the rules, and last ask the verifier.</summary>
[Scoped]
internal sealed class MemberPipeline(
    EngineDatabase database,
    IRecordValidator validator,
    CallbackRunner callbacks,
    ICurrentActor currentActor,
    VerdictService verdicts,
    IOptions<AddressOptions> options)
{
    /// <summary>Writes no member, and holds no transaction. Hand the batch to <see cref="BatchWriter"/> next.</summary>
    /// <param name="members">New, untracked members with their email and names as given. The rest is set here.</param>
    public async Task<MemberBatch> CheckAsync(Intake intake, IReadOnlyList<MemberBase> members, CancellationToken cancellationToken)
    {
        foreach (var member in members)
        {
            member.ClientId = intake.ClientId;
            member.Channel = intake.Channel ?? member.Channel;
            member.Status = intake.Activates ? MemberStatus.Active : MemberStatus.Pending;
        }

        var observed = await BeforeValidationAsync(intake, members, cancellationToken);
        var batch = new MemberBatch(intake, [.. members.Select(member => new Candidate(member, intake, options.Value))]);
        await LoadFactsAsync(batch, cancellationToken);

        var accepted = new HashSet<string?>(members.Count);
        foreach (var candidate in batch.Candidates)
        {
            candidate.Normalise();
            candidate.IsRepeat = accepted.Contains(candidate.Email);
            await JudgeAsync(candidate, intake.Only, cancellationToken);
            if (!candidate.IsRefused)
                accepted.Add(candidate.Email);
        }

        await AfterValidationAsync(batch, observed);
        await VerifyAsync(batch, cancellationToken);
        return batch;
    }

    /// <summary>Loads the facts for the candidates that are still in the running.</summary>
    public async Task LoadFactsAsync(MemberBatch batch, CancellationToken cancellationToken)
    {
        string[] emails = [.. batch.Accepted.Select(candidate => candidate.Email).OfType<string>()];
        batch.Facts = await FactQuery.LoadAsync(database.Context, batch.Intake.ClientId, emails, leaving: null, cancellationToken);
        batch.Facts.Client ??= batch.Intake.UnsavedClient;
        foreach (var candidate in batch.Accepted)
            candidate.Learn(batch.Facts, verdicts);
    }

    /// <summary>Runs again the rules that another writer could have overturned, and gives out the client's last places in order.</summary>
    public async Task SettleAsync(MemberBatch batch, CancellationToken cancellationToken)
    {
        foreach (var candidate in batch.Accepted)
        {
            await JudgeAsync(candidate, RuleNames.Contested, cancellationToken);
            if (!candidate.IsRefused && batch.Intake.Activates)
                batch.Facts.ActiveMembers++;
        }
    }

    private async ValueTask JudgeAsync(Candidate candidate, IReadOnlySet<string>? only, CancellationToken cancellationToken)
    {
        var request = new ValidationRequest
        {
            Contexts = candidate.Intake.Channel?.RuleContexts() ?? [],
            State = candidate,
            Only = only,
            Database = database.Context,
        };
        candidate.Errors = candidate.Intake.Overriding
            ? validator.NewErrors(candidate.Member)
            : await validator.ValidateAsync(candidate.Member, request, cancellationToken);
        if (!candidate.IsRefused)
            TableDemands.Check(candidate, candidate.Errors);
    }

    private async Task VerifyAsync(MemberBatch batch, CancellationToken cancellationToken)
    {
        var intake = batch.Intake;
        if (intake.Offline || intake.Overriding || verdicts.IsOff || !HasVerifiedRule(intake))
            return;

        verdicts.Reused(batch.Accepted.Count(candidate => candidate.Answer is not null));
        var unanswered = batch.Accepted.Where(candidate => candidate.Answer is null && candidate.Address.IsValid).ToList();
        foreach (var group in unanswered.GroupBy(ModeOf))
        {
            var answers = await verdicts.CheckAsync(
                [.. group.Select(candidate => candidate.Email!).Distinct()], group.Key, cancellationToken);
            foreach (var candidate in group)
            {
                var answer = answers[candidate.Email!];
                var wasNotAsked = intake.DryRun && verdicts.IsPaid && answer.Verdict == Verdict.Unknown;
                candidate.Answer = wasNotAsked ? null : answer;
                await JudgeAsync(candidate, RuleNames.OfTheVerifier, cancellationToken);
            }
        }
    }

    private static CheckMode ModeOf(Candidate candidate) =>
        candidate.Intake.DryRun ? CheckMode.DryRun : candidate.IsVerifiedAfresh ? CheckMode.Afresh : CheckMode.Normal;

    // A host that removes the rule for a channel should not pay for answers that nothing reads.
    private bool HasVerifiedRule(Intake intake) => validator.RulesOf(database.Context.EntityTypeOf<MemberBase>().ClrType)
        .Any(rule => rule.Name == RuleNames.Verified && rule.RunsOn(intake.Channel?.RuleContexts() ?? []));

    private async ValueTask<TrackedChange[]> BeforeValidationAsync(
        Intake intake, IReadOnlyList<MemberBase> members, CancellationToken cancellationToken)
    {
        if (members.Count == 0 || intake.Overriding || !callbacks.HasCallbacks(members[0].GetType()))
            return [];

        var actor = await currentActor.GetAsync();
        TrackedChange[] changes =
            [.. members.Select(member => new TrackedChange(database.Context.Entry(member), ChangeKind.Create, actor, cancellationToken))];
        foreach (var change in changes)
            await callbacks.RunAsync(Timing.Before, Lifecycle.Validation, change);
        return changes;
    }

    private async Task AfterValidationAsync(MemberBatch batch, TrackedChange[] changes)
    {
        foreach (var (change, candidate) in changes.Zip(batch.Candidates))
        {
            change.Errors = candidate.Errors;
            await callbacks.RunAsync(Timing.After, Lifecycle.Validation, change);
            if (change.IsHalted)
                candidate.Errors?.AddToBase("halted", change.HaltMessage);
        }
    }
}
