using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

internal static class Turns
{
    /// <summary>
    /// Makes transactions that give one name take turns. The lock is a counter's row, because release 0.1.0 locks a mailbox that way.
    /// SQLite needs none: a transaction there has the whole database to itself.
    /// </summary>
    public static async Task TakeTurnAsync(this DbContext db, string name, DateTime now, CancellationToken cancellationToken)
    {
        // Most mailboxes are new, so the insert goes first.
        var first = new Counter { Name = name, ExpiresAt = now + MailboxPace.Day };
        if (db.UsesSqlite() || await db.InsertIfAbsentAsync(first, cancellationToken))
            return;

        var row = db.Query<Counter>().Where(counter => counter.Name == name);
        await db.UpsertAsync(
            first,
            () => row.ExecuteUpdateAsync(set => set.SetProperty(counter => counter.ExpiresAt, first.ExpiresAt), cancellationToken),
            cancellationToken);
    }
}
