using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>The validation step of a save.</summary>
[Scoped]
internal sealed class SaveValidator(IRecordValidator validator, CallbackRunner callbacks, IEnumerable<IValidationPreparer> preparers)
{
    public bool NeedsTransaction(EntityEntry entry) => preparers.Any(preparer => preparer.NeedsTransaction(entry));

    /// <summary>Validates each new or changed record that the engine has not validated already, and throws if one is refused.</summary>
    public async Task ValidateAsync(Save save, List<TrackedChange> changes)
    {
        var records = changes.FindAll(change => change.Kind != ChangeKind.Delete && !save.State.IsJudged(change.Record));
        if (records.Count > 0 && !save.Options.SkipsValidation) await RunRulesAsync(save, records);
        ThrowIfRefused(save.State, changes);
    }

    /// <summary>Throws for the first record that is invalid or halted, and lists them all in the state.</summary>
    public void ThrowIfRefused(SaveState state, IEnumerable<TrackedChange> changes)
    {
        state.Refusals.Clear();
        foreach (var change in changes)
        {
            if (change.Refusal(validator) is { IsEmpty: false } errors)
                state.Refusals.Add((change.Record, errors));
        }

        if (state.Refusals is [var (record, first), ..])
            throw new RecordInvalidException(record, first);
    }

    private async Task RunRulesAsync(Save save, List<TrackedChange> records)
    {
        var observed = records.FindAll(change => callbacks.HasCallbacks(change.Record.GetType()));
        foreach (var change in observed)
            await callbacks.RunAsync(Timing.Before, Lifecycle.Validation, change);

        // Once for them all: for one entry, EF also goes through every other child of the entry's parent.
        if (observed.Count > 0)
            save.Database.ChangeTracker.DetectChanges();

        foreach (var preparer in preparers)
            await preparer.PrepareAsync(save.Database, records, save.CancellationToken);

        var asked = (save.Options.Request ?? ValidationRequest.Default) with { Database = save.Database, Pending = new(save.Database) };
        var create = asked with { Contexts = ["create", .. asked.Contexts] };
        var update = asked with { Contexts = ["update", .. asked.Contexts] };
        foreach (var change in records.Where(change => !change.IsHalted))
        {
            var request = change.Kind == ChangeKind.Create ? create : update;
            if (change.RuleState is not null) request = request with { State = change.RuleState };
            if (change.Errors is not { IsEmpty: false })
                change.Errors = await validator.ValidateAsync(change.Record, request, save.CancellationToken);
            await callbacks.RunAsync(Timing.After, Lifecycle.Validation, change);
        }
    }
}
