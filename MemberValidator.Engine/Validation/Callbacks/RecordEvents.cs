namespace MemberValidator.Validation;

/// <summary>Runs callbacks about an event of your own, as Rails' <c>run_callbacks</c> does. Scoped.</summary>
public interface IRecordEvents
{
    /// <summary>
    /// Runs the record's before callbacks for the event, the work inside its around callbacks, and then its after callbacks. It opens
    /// no transaction and saves nothing.
    /// </summary>
    /// <returns>Null, or the base error <c>halted</c> if a callback halted the event.</returns>
    Task<ValidationErrors?> RunAsync(object record, string eventName, Func<Task> work, CancellationToken cancellationToken = default);
}

[Scoped]
internal sealed class RecordEvents(CallbackRunner callbacks, ICurrentActor currentActor, IRecordValidator validator) : IRecordEvents
{
    public async Task<ValidationErrors?> RunAsync(object record, string eventName, Func<Task> work, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(record);
        ArgumentNullException.ThrowIfNull(work);
        var hook = Hook.OfEvent(eventName);
        var change = new TrackedChange(record, null, ChangeKind.Update, await currentActor.GetAsync(), cancellationToken);
        await callbacks.RunAsync(Timing.Before, hook, change);
        try
        {
            await callbacks.AroundAsync([change], _ => hook, work, ThrowIfHalted);
        }
        catch (RecordInvalidException refused) when (refused.Errors == change.Errors)
        {
            return refused.Errors;
        }

        await callbacks.RunAsync(Timing.After, hook, change);
        return change.Refusal(validator);

        // As in a save, so that an outer around callback does not go on as if the work had been done.
        void ThrowIfHalted()
        {
            if (change.Refusal(validator) is { } errors)
                throw new RecordInvalidException(record, errors);
        }
    }
}
