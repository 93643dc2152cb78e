using MemberValidator.Validation;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Storage;

/// <summary>The validation step of a save.</summary>
[Scoped]
internal sealed class SaveValidator(IRecordValidator validator, CallbackRunner callbacks, IEnumerable<IValidationPreparer> preparers)
{
    private static readonly string[] Create = ["create"];
    private static readonly string[] Update = ["update"];

    public bool NeedsTransaction(EntityEntry entry) => preparers.Any(preparer => preparer.NeedsTransaction(entry));

    /// <summary>Sets the errors of each new or changed record that the engine has not validated already.</summary>
    public async Task ValidateAsync(SaveState state, IReadOnlyList<TrackedChange> changes, CancellationToken cancellationToken)
    {
        var records = changes.Where(change => change.Kind != ChangeKind.Delete && !state.Validated.Contains(change.Record)).ToList();
        if (records.Count == 0 || state.SkipsValidation)
            return;

        foreach (var change in records.Where(change => callbacks.HasCallbacks(change.Record.GetType())))
        {
            await callbacks.RunAsync(Timing.Before, Lifecycle.Validation, change);
            change.Entry.DetectChanges();
        }

        foreach (var preparer in preparers)
            await preparer.PrepareAsync(state.Context, records, cancellationToken);

        foreach (var change in records.Where(change => !change.IsHalted))
        {
            var request = new ValidationRequest
            {
                Contexts = change.Kind == ChangeKind.Create ? Create : Update,
                State = change.RuleState,
                Database = state.Context,
            };
            change.Errors = await validator.ValidateAsync(change.Record, request, cancellationToken);
            await callbacks.RunAsync(Timing.After, Lifecycle.Validation, change);
        }
    }

    /// <summary>Throws for the first record that is invalid or halted, and lists them all in the state.</summary>
    public void ThrowIfRefused(SaveState state, IEnumerable<TrackedChange> changes)
    {
        state.Refusals.Clear();
        foreach (var change in changes)
        {
            if (ErrorsOf(change) is { IsEmpty: false } errors)
                state.Refusals.Add((change.Record, errors));
        }

        if (state.Refusals is [var (record, first), ..])
            throw new RecordInvalidException(record, first);
    }

    /// <summary>The record's errors, with one for a halt.</summary>
    public ValidationErrors? ErrorsOf(TrackedChange change)
    {
        if (!change.IsHalted)
            return change.Errors;
        var errors = change.Errors ?? validator.NewErrors(change.Record);
        errors.AddToBase("halted", change.HaltMessage);
        return errors;
    }
}
