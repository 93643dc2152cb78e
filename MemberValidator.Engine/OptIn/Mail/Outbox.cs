using MemberValidator.Jobs;
using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>This app's rows of the outbox. A sender owns a row until its lease ends; the attempt's number says which sender.</summary>
[Scoped]
internal sealed class Outbox(EngineDatabase database, IOptions<JobOptions> jobs, IOptions<MailOptions> options, TimeProvider clock)
    : IJobHandler
{
    public const string PurgeKind = "purge-mail";
    private const int BatchSize = 50;

    // Time to record a send that took the whole of its deadline, and for the machines' clocks to differ.
    private static readonly TimeSpan LeaseMargin = TimeSpan.FromSeconds(60);

    public JobSchedule Schedule { get; } = new(PurgeKind, TimeSpan.FromHours(1));

    private IQueryable<OutgoingMailBase> Rows => database.Context.Query<OutgoingMailBase>().IgnoreQueryFilters();

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public Task<List<OutgoingMailBase>> DueAsync(CancellationToken cancellationToken)
    {
        var (app, now) = (jobs.Value.App, Now);
        return Rows.AsNoTracking().Where(mail => mail.Status == MailStatus.Waiting && mail.App == app && mail.NextAttemptAt <= now)
            .OrderBy(mail => mail.NextAttemptAt).Take(BatchSize).ToListAsync(cancellationToken);
    }

    /// <summary>False if another sender has taken the message since it was read.</summary>
    public async Task<bool> TryClaimAsync(OutgoingMailBase mail)
    {
        var (now, attempt) = (Now, mail.Attempts + 1);
        var leaseEnd = now + options.Value.Smtp.Timeout + LeaseMargin;
        var claimed = await UpdateAsync(
            Unchanged(mail).Where(row => row.NextAttemptAt <= now),
            set => set.SetProperty(row => row.Attempts, attempt).SetProperty(row => row.NextAttemptAt, leaseEnd));
        mail.Attempts = attempt;
        return claimed;
    }

    // Whoever holds the lease by now, the message has gone.
    public Task MarkSentAsync(OutgoingMailBase mail) => FinishAsync(Rows.Where(row => row.Id == mail.Id), MailStatus.Sent, null);

    public Task GiveUpAsync(OutgoingMailBase mail, string reason) => FinishAsync(Unchanged(mail), MailStatus.Failed, reason);

    public Task PostponeAsync(OutgoingMailBase mail, string reason)
    {
        var settings = options.Value;
        var doubled = settings.RetryDelay.TotalSeconds * Math.Pow(2, Math.Min(mail.Attempts - 1, 30));
        var next = Now.AddSeconds(Math.Min(doubled, settings.MaxRetryDelay.TotalSeconds));
        return UpdateAsync(
            Unchanged(mail), set => set.SetProperty(row => row.NextAttemptAt, next).SetProperty(row => row.LastError, reason));
    }

    /// <summary>Deletes the rows that are done with and past their retention.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var (app, cutoff) = (jobs.Value.App, Now - options.Value.Retention);
        var old = Rows.Where(mail => mail.Status != MailStatus.Waiting && mail.App == app && mail.DueAt < cutoff);
        if (await old.AnyAsync(cancellationToken))
            await database.Context.InTransactionAsync(() => old.ExecuteDeleteAsync(cancellationToken), cancellationToken);
    }

    private IQueryable<OutgoingMailBase> Unchanged(OutgoingMailBase mail) =>
        Rows.Where(row => row.Id == mail.Id && row.Attempts == mail.Attempts && row.Status == MailStatus.Waiting);

    private Task<bool> FinishAsync(IQueryable<OutgoingMailBase> rows, MailStatus status, string? reason)
    {
        DateTime? sentAt = status == MailStatus.Sent ? Now : null;
        return UpdateAsync(rows, set => set
            .SetProperty(row => row.Status, status)
            .SetProperty(row => row.SentAt, sentAt)
            .SetProperty(row => row.LastError, reason)
            .SetProperty(row => row.TextBody, (string?)null)
            .SetProperty(row => row.HtmlBody, (string?)null));
    }

    // Never cancelled: a shutdown must not leave a sent message unrecorded, or a claim in doubt.
    private async Task<bool> UpdateAsync(IQueryable<OutgoingMailBase> rows, Action<UpdateSettersBuilder<OutgoingMailBase>> change) =>
        await database.Context.InTransactionAsync(() => rows.ExecuteUpdateAsync(change), CancellationToken.None) == 1;
}
