using MemberValidator.Models;
using MemberValidator.Storage;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Members;

/// <summary>What a write is about to change, so that its members are judged by the database as it will then be.</summary>
internal sealed class UnsavedFacts
{
    /// <summary>Stored rows that are being deleted or changed, and so count for nothing as they stand.</summary>
    public HashSet<(FactSource Source, long Id)> Leaving { get; } = [];

    public List<Bar> Bars { get; } = [];

    /// <summary>By id, which for a new client is zero or a temporary one.</summary>
    public Dictionary<long, ClientFacts> Clients { get; } = [];

    /// <summary>From the context's pending changes.</summary>
    /// <param name="candidates">The members that are being judged, whose own rows are no clash.</param>
    public static UnsavedFacts In(DbContext db, IEnumerable<Candidate> candidates)
    {
        var unsaved = new UnsavedFacts();
        unsaved.Leaving.UnionWith(candidates.Select(candidate => (FactSource.Member, candidate.Member.Id)));
        foreach (var entry in db.PendingEntries())
            unsaved.Add(entry);
        return unsaved;
    }

    /// <summary>The bar that saving an entry would record; null if it would record none, or none that is new.</summary>
    public static Bar? BarIn(EntityEntry entry) => entry.State == EntityState.Deleted ? null : entry.Entity switch
    {
        SuppressionBase it when Differs(entry, nameof(it.Email), nameof(it.ClientId), nameof(it.Reason)) =>
            Bar.Of(entry.Entity, entry.CurrentValues.GetValue<long?>(nameof(SuppressionBase.ClientId))),
        SpamTrapBase when Differs(entry, nameof(SpamTrapBase.Value)) => Bar.Of(entry.Entity),
        EmailAddressBase when Differs(entry, nameof(EmailAddressBase.Address), nameof(EmailAddressBase.Verdict)) => Bar.Of(entry.Entity),
        _ => null,
    };

    private static bool Differs(EntityEntry entry, params string[] properties) => properties.Any(entry.IsNewOrChanged);

    private void Add(EntityEntry entry)
    {
        if (entry.Entity is not EngineRecord record)
            return;
        var bar = BarIn(entry);
        if (bar is not null)
            Bars.Add(bar);
        var isGone = entry.State == EntityState.Deleted || (entry.State == EntityState.Modified && bar is not null);
        switch (record)
        {
            case ClientBase client when !isGone:
                // The tracker has a new client's temporary id, which the record's own property lacks.
                var id = entry.CurrentValues.GetValue<long>(nameof(ClientBase.Id));
                Clients[id] = new ClientFacts(id, client.Exclusive, client.MemberLimit);
                break;
            case MemberBase when isGone:
                Leaving.Add((FactSource.Member, record.Id));
                break;
            case SuppressionBase when isGone:
                Leaving.UnionWith([(FactSource.Suppression, record.Id), (FactSource.GlobalSuppression, record.Id)]);
                break;
            case SpamTrapBase when isGone:
                Leaving.Add((FactSource.Trap, record.Id));
                break;
            case EmailAddressBase when entry.State == EntityState.Deleted || entry.IsNewOrChanged(nameof(EmailAddressBase.Verdict)):
                Leaving.Add((FactSource.Verdict, record.Id));
                break;
        }
    }
}
