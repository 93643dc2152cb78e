using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Tells whether confirmation mail and invitations are leaving.</summary>
public interface IOutboxMonitor
{
    /// <param name="app">The app whose mail to look at; null for every app on the database.</param>
    /// <param name="cancellationToken">Stops the look-up.</param>
    Task<OutboxTrouble> FindTroubleAsync(string? app = null, CancellationToken cancellationToken = default);
}

/// <summary>Mail that has not left as it should.</summary>
public sealed class OutboxTrouble
{
    internal OutboxTrouble()
    {
    }

    /// <summary>Messages that have failed and will be tried again.</summary>
    public int Failing { get; internal init; }

    /// <summary>Messages that no sender has tried, ten minutes after one should have.</summary>
    public int Overdue { get; internal init; }

    /// <summary>Messages that were given up in the last 24 hours.</summary>
    public int GivenUp { get; internal init; }

    /// <summary>Why the newest failing message failed, or else why the newest was given up. It may quote an address.</summary>
    public string? LastError { get; internal init; }
}

[Scoped]
internal sealed class OutboxMonitor(EngineDatabase database, IOptions<MailOptions> options, TimeProvider clock) : IOutboxMonitor
{
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(10);

    public async Task<OutboxTrouble> FindTroubleAsync(string? app, CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var (late, dayAgo) = (now - options.Value.PollInterval - Grace, now.AddDays(-1));
        var all = database.Context.Query<OutgoingMailBase>().IgnoreQueryFilters();
        var mails = app is null ? all : all.Where(mail => mail.App == app);

        // The last lease of a message that was given up ended at that moment.
        var troubled = mails.Where(mail => (mail.Status == MailStatus.Waiting && (mail.LastError != null || mail.NextAttemptAt < late))
            || (mail.Status == MailStatus.Failed && mail.NextAttemptAt > dayAgo));
        var counts = await troubled.GroupBy(mail => new { mail.Status, HasError = mail.LastError != null })
            .Select(group => new { group.Key.Status, group.Key.HasError, Count = group.Count() }).ToListAsync(cancellationToken);
        return counts.Count == 0 ? new OutboxTrouble() : new OutboxTrouble
        {
            Failing = counts.Where(each => each is { Status: MailStatus.Waiting, HasError: true }).Sum(each => each.Count),
            Overdue = counts.Where(each => each is { Status: MailStatus.Waiting, HasError: false }).Sum(each => each.Count),
            GivenUp = counts.Where(each => each.Status == MailStatus.Failed).Sum(each => each.Count),
            LastError = await troubled.Where(mail => mail.LastError != null).OrderBy(mail => mail.Status).ThenByDescending(mail => mail.Id)
                .Select(mail => mail.LastError).FirstOrDefaultAsync(cancellationToken),
        };
    }
}
