using MemberValidator.Models;
using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members;

/// <summary>Makes candidates of members that a host saves or validates itself. They may be of several clients, new ones too.</summary>
[Scoped]
internal sealed class PlainSaveCandidates(Admission admission, IRecordValidator validator, IOptions<AddressOptions> options)
{
    /// <summary>For a save, whose entries <see cref="StandingOnSave"/> has brought into line with their rows.</summary>
    public Task<List<Candidate>> OfSaveAsync(DbContext db, List<EntityEntry> entries, CancellationToken cancellationToken) => AdmitAsync(
        db, entries.ConvertAll(entry => CandidateOf(entry, entry.State == EntityState.Added ? null : entry.StoredValues())),
        cancellationToken);

    /// <summary>For a member that is only validated. It is compared with its row, and left as it is.</summary>
    public async Task<Candidate> OfAsync(DbContext db, MemberBase member, CancellationToken cancellationToken)
    {
        var entry = db.Entry((object)member);
        var stored = member.Id == 0 || entry.State == EntityState.Added
            ? null
            : await db.ReadMemberAsync(member.Id, cancellationToken);

        // A status that the host's code did not set would not be saved.
        if (stored is not null && !member.IsStatusAssigned)
            stored = stored with { Status = member.Status };
        return (await AdmitAsync(db, [CandidateOf(entry, stored)], cancellationToken))[0];
    }

    private Candidate CandidateOf(EntityEntry entry, StoredMember? stored)
    {
        var member = (MemberBase)entry.Entity;

        // The tracker has a new client's temporary id, which the member's own property lacks.
        var clientId = entry.CurrentValues.GetValue<long>(nameof(MemberBase.ClientId));
        var isRespelt = member.Email != stored?.Email && stored is not null && StoredMember.AddressOf(member.Email) == stored.Email;
        return new Candidate(member, new Intake(IntakeMode.PlainSave, clientId) { Permission = true }, options.Value)
        {
            Stored = stored,
            ChecksAddress = stored is null || clientId != stored.ClientId || (member.Email != stored.Email && !isRespelt),
            ChecksNames = stored is null || (member.FirstName, member.LastName) != (stored.FirstName, stored.LastName),
        };
    }

    private async Task<List<Candidate>> AdmitAsync(DbContext db, List<Candidate> candidates, CancellationToken cancellationToken)
    {
        foreach (var candidate in candidates)
        {
            var errors = candidate.Errors = validator.NewErrors(candidate.Member);
            StorageChecks.CheckChoices(candidate, errors);
        }

        var resumed = candidates.FindAll(candidate => candidate is { IsRevived: true, ChecksAddress: false });
        var overriddenAt = resumed.Count == 0 ? [] : await db.OverrideTimesAsync(resumed.Select(each => each.Member.Id), cancellationToken);
        resumed.ForEach(candidate => candidate.OverriddenAt = overriddenAt.GetValueOrDefault(candidate.Member.Id));

        if (candidates.FindAll(candidate => candidate is { ChecksStanding: true, IsRefused: false }) is [_, ..] moving)
            await admission.AdmitTrackedAsync(db, moving, cancellationToken);
        return candidates;
    }
}
