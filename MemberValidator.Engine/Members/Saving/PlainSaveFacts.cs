using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members;

/// <summary>Makes candidates of members that a host saves or validates itself. They may be of several clients, new ones too.</summary>
[Scoped]
internal sealed class PlainSaveFacts(VerdictService verdicts, IOptions<AddressOptions> options)
{
    private static readonly string[] AddressProperties = [nameof(MemberBase.Email), nameof(MemberBase.ClientId)];
    private static readonly string[] NameProperties = [nameof(MemberBase.FirstName), nameof(MemberBase.LastName)];

    public static bool MayHaveMoved(EntityEntry entry) => AddressProperties.Any(entry.IsNewOrChanged);

    public async Task<List<Candidate>> LoadAsync(DbContext db, List<EntityEntry> entries, bool locks, CancellationToken cancellationToken)
    {
        var candidates = new List<Candidate>(entries.Count);
        foreach (var entry in entries)
            candidates.Add(await CandidateOfAsync(entry, cancellationToken));

        var moving = candidates.FindAll(candidate => candidate.ChecksAddress);
        await LearnAsync(db, moving, cancellationToken);
        if (locks && moving.Exists(Reserves))
        {
            await db.LockReservationsAsync(cancellationToken);
            await LearnAsync(db, moving, cancellationToken);
        }

        MarkClashesWithinTheSave(moving);
        return candidates;
    }

    private async Task<Candidate> CandidateOfAsync(EntityEntry entry, CancellationToken cancellationToken)
    {
        var member = (MemberBase)entry.Entity;
        var isNew = entry.State == EntityState.Added || member.Id == 0;
        // Update() on a detached member marks every property as changed, so only the database knows which are.
        var isGuess = !isNew
            && AddressProperties.Concat(NameProperties).Any(name => entry.IsNewOrChanged(name) && !Differs(name, entry.OriginalValues));
        var stored = isNew ? null : isGuess ? await entry.GetDatabaseValuesAsync(cancellationToken) : entry.OriginalValues;

        // The tracker has a new client's temporary id, which the member's own property lacks.
        var clientId = entry.CurrentValues.GetValue<long>(nameof(MemberBase.ClientId));
        return new Candidate(member, new Intake(clientId, Channel: null) { Permission = true }, options.Value)
        {
            ChecksAddress = AddressProperties.Any(name => Differs(name, stored)),
            ChecksNames = NameProperties.Any(name => Differs(name, stored)),
        };

        bool Differs(string property, PropertyValues? before) => before is null || !Equals(before[property], entry.CurrentValues[property]);
    }

    private async Task LearnAsync(DbContext db, List<Candidate> moving, CancellationToken cancellationToken)
    {
        if (moving.Count == 0)
            return;

        var pending = db.PendingEntries();
        var leaving = pending.Where(entry => entry.State == EntityState.Deleted).Select(entry => entry.Entity).OfType<MemberBase>()
            .Concat(moving.Select(candidate => candidate.Member)).Select(member => member.Id).ToHashSet();
        var unsavedClients = pending.Where(entry => entry is { Entity: ClientBase, State: not EntityState.Deleted })
            .ToDictionary(entry => entry.CurrentValues.GetValue<long>(nameof(ClientBase.Id)), entry => (ClientBase)entry.Entity);

        foreach (var group in moving.GroupBy(candidate => candidate.Intake.ClientId))
        {
            string[] emails = [.. group.Select(candidate => candidate.Email).OfType<string>()];
            var facts = await FactQuery.LoadAsync(db, group.Key, emails, leaving, cancellationToken);
            if (unsavedClients.TryGetValue(group.Key, out var client))
                facts.Client = new ClientFacts(group.Key, client.Exclusive, client.MemberLimit);
            foreach (var candidate in group)
                candidate.Learn(facts, verdicts);
        }
    }

    private static bool Reserves(Candidate candidate) => candidate is { Facts.Client.Exclusive: true, Member.Status: MemberStatus.Active };

    private static void MarkClashesWithinTheSave(List<Candidate> moving)
    {
        var seen = new HashSet<(long, string)>();
        var reservedBy = new Dictionary<string, long>();
        foreach (var candidate in moving)
        {
            if (candidate.Email is not { } email)
                continue;
            var clientId = candidate.Intake.ClientId;
            candidate.IsRepeat = !seen.Add((clientId, email));
            if (reservedBy.GetValueOrDefault(email, clientId) != clientId)
                candidate.Facts.HoldForExclusiveClient(email);
            else if (Reserves(candidate))
                reservedBy[email] = clientId;
        }
    }
}
