using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>Takes one member that somebody vouches for through the pipeline. Certify and ManualOverride share it.</summary>
[Scoped]
internal sealed class FormIntake(
    EngineDatabase database, MemberPipeline pipeline, BatchWriter writer, ICurrentActor currentActor, IRecordValidator validator)
{
    private DbContext Db => database.Context;

    public MemberBase NewMember(MemberParams input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var member = Db.New<MemberBase>();
        (member.ClientId, member.Email, member.FirstName, member.LastName) =
            (input.ClientId, input.Email ?? "", input.FirstName, input.LastName);
        return member;
    }

    /// <summary>Takes a member that the host has added already back out of the context, so that a refusal leaves nothing to save.</summary>
    public MemberBase Untrack(MemberBase member)
    {
        if (member.Id == 0 && Db.PendingEntries().Find(entry => entry.Entity == member) is { } added)
            added.Discard();
        return member;
    }

    /// <param name="voucher">Makes the record of who vouched, which is saved with the member.</param>
    public async Task<Certification> AddAsync(
        MemberBase given, Intake intake, Func<EngineRecord> voucher, CancellationToken cancellationToken)
    {
        // A stored member is judged as if it had been typed in again.
        var member = given.Id == 0
            ? given
            : NewMember(new() { ClientId = given.ClientId, Email = given.Email, FirstName = given.FirstName, LastName = given.LastName });
        var client = await HeldClientAsync(member, cancellationToken);
        var clientId = client?.Id ?? member.ClientId;
        if ((await currentActor.GetAsync()).IsStrangerTo(clientId))
        {
            var errors = validator.NewErrors(member);
            errors.Add(nameof(MemberBase.ClientId), "required");
            return new Certification(member, errors);
        }

        var unsaved = client is { Id: 0 } ? new ClientFacts(0, client.Exclusive, client.MemberLimit) : null;
        var batch = await pipeline.CheckAsync(intake with { ClientId = clientId, UnsavedClient = unsaved }, [member], cancellationToken);
        var candidate = batch.Candidates[0];
        EmailAddressBase? address = null;
        await writer.WriteAsync(
            batch,
            async () =>
            {
                address = await FindAddressAsync(candidate, cancellationToken) ?? AddAddress(candidate);
                var stored = await Db.AddOrAdoptAsync(candidate, cancellationToken);
                if (stored != member)
                    Db.MergeInto(member, stored);
                Db.AddFor(stored, voucher());
                await Db.SaveValidatedAsync([stored], cancellationToken);
            },
            cancellationToken);

        return new Certification(candidate.IsRefused ? member : candidate.Adopted ?? member, candidate.Errors!)
        {
            EmailAddress = !candidate.IsRefused ? address
                : intake.Channel == MemberChannel.Admin ? await FindAddressAsync(candidate, cancellationToken)
                : null,
            Suggestion = candidate.Suggestion,
        };
    }

    private System.Reflection.PropertyInfo? ClientNavigation =>
        Db.EntityTypeOf<MemberBase>().GetNavigations()
            .FirstOrDefault(
                navigation => navigation.IsOnDependent && navigation.ForeignKey.Properties is [{ Name: nameof(MemberBase.ClientId) }])
            ?.PropertyInfo;

    /// <summary>Untracks the member, and returns the client that it holds, if it names its client so and not by id.</summary>
    private async ValueTask<ClientBase?> HeldClientAsync(MemberBase member, CancellationToken cancellationToken)
    {
        var navigation = ClientNavigation;
        Db.ChangeTracker.DetectChanges();
        var held = navigation?.GetValue(member) as ClientBase;
        Untrack(member);

        // Adding the member would insert an untracked client again, so the tracked one takes its place.
        if (held is { Id: not 0 })
            held = await Db.FindRecordAsync<ClientBase>(held.Id, cancellationToken) ?? held;
        navigation?.SetValue(member, held);
        return held;
    }

    private async Task<EmailAddressBase?> FindAddressAsync(Candidate candidate, CancellationToken cancellationToken) =>
        candidate.Email is { } email && (candidate.Answer is not null || candidate.Facts.VerdictOn(email) is not null)
            ? await Db.Query<EmailAddressBase>().AsNoTracking().FirstOrDefaultAsync(address => address.Address == email, cancellationToken)
            : null;

    private EmailAddressBase AddAddress(Candidate candidate)
    {
        var address = Db.New<EmailAddressBase>();
        address.Address = candidate.Email!;
        return Db.Add(address).Entity;
    }
}
